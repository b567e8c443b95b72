; Installs for the present user alone, so it needs no administrator.
RequestExecutionLevel user
!include LogicLib.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh
ManifestDPIAware true
Name "Cornerlot"
OutFile "installer.exe"
Icon "icon.ico"
UninstallIcon "icon.ico"
InstallDir "$LOCALAPPDATA\Programs\Cornerlot"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Cornerlot"
VIAddVersionKey FileDescription "Cornerlot's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT or Apache 2.0"

!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Cornerlot"
!define SHORTCUT "$SMPROGRAMS\Cornerlot.lnk"
; The program gives itself the same AppUserModelID, in src/app/launch.rs.
!define APP_ID "Cornerlot.Cornerlot"
!define STUDY "Software\Classes\Cornerlot.Study"
!define REFRESH_FILE_TYPES "System::Call 'shell32::SHChangeNotify(i 0x8000000, i 0, p 0, p 0)'"

Page directory
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

; With the window's name on it, the shortcut is what the taskbar pins, and not the console program.
; If any step fails, the shortcut stays as it was made.
Function NameTheShortcut
  !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
  ${If} $0 P= 0
    Return
  ${EndIf}
  ${IPersistFile::Load} $0 '("${SHORTCUT}",${STGM_READWRITE}).r5'
  ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}",.r1)'
  ${If} $5 = 0
  ${AndIf} $1 P<> 0
    System::Call '*(&w64 "${APP_ID}")p.r2'
    System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r3'
    System::Call '*${SYSSTRUCT_PROPVARIANT}(${VT_LPWSTR},,p r2)p.r4'
    ${IPropertyStore::SetValue} $1 '($3,$4)'
    ${IPropertyStore::Commit} $1 ""
    ${IPersistFile::Save} $0 '("${SHORTCUT}",1)'
    System::Free $2
    System::Free $3
    System::Free $4
  ${EndIf}
  !insertmacro ComHlpr_SafeRelease $1
  !insertmacro ComHlpr_SafeRelease $0
FunctionEnd

Section
  SetOutPath "$INSTDIR"
  File /r "Cornerlot\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "${SHORTCUT}" "$INSTDIR\Cornerlot.exe"
  Call NameTheShortcut

  WriteRegStr HKCU "Software\Classes\.cornerlot" "" "Cornerlot.Study"
  WriteRegStr HKCU "${STUDY}" "" "Cornerlot study"
  WriteRegStr HKCU "${STUDY}\DefaultIcon" "" "$INSTDIR\Cornerlot.exe,0"
  WriteRegStr HKCU "${STUDY}\shell\open\command" "" '"$INSTDIR\Cornerlot.exe" "%1"'
  ${REFRESH_FILE_TYPES}

  WriteRegStr HKCU "${LISTED}" DisplayName "Cornerlot"
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "$INSTDIR\Cornerlot.exe"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\Uninstall.exe"'
SectionEnd

; Only our own files go, since the folder may be one that holds the user's too. Settings and studies stay.
Section Uninstall
  Delete "$INSTDIR\Cornerlot.exe"
  Delete "$INSTDIR\Uninstall.exe"
  Delete "$INSTDIR\bin\cornerlot.exe"
  Delete "$INSTDIR\licences\LICENSE-MIT"
  Delete "$INSTDIR\licences\LICENSE-APACHE"
  Delete "$INSTDIR\licences\CREDITS.md"
  Delete "$INSTDIR\licences\THIRD-PARTY.txt"
  Delete "$INSTDIR\share\cornerlot\san-diego.cornerlot"
  RMDir "$INSTDIR\share\cornerlot"
  RMDir "$INSTDIR\share"
  RMDir "$INSTDIR\bin"
  RMDir "$INSTDIR\licences"
  RMDir "$INSTDIR"
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "Software\Classes\.cornerlot"
  DeleteRegKey HKCU "${STUDY}"
  DeleteRegKey HKCU "${LISTED}"
  ${REFRESH_FILE_TYPES}
SectionEnd
