; Installs for the present user alone, so it needs no administrator.
RequestExecutionLevel user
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
!define STUDY "Software\Classes\Cornerlot.Study"
!define REFRESH_FILE_TYPES "System::Call 'shell32::SHChangeNotify(i 0x8000000, i 0, p 0, p 0)'"

Page directory
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  SetOutPath "$INSTDIR"
  File /r "Cornerlot\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Cornerlot.lnk" "$INSTDIR\Cornerlot.exe"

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
  Delete "$SMPROGRAMS\Cornerlot.lnk"
  DeleteRegKey HKCU "Software\Classes\.cornerlot"
  DeleteRegKey HKCU "${STUDY}"
  DeleteRegKey HKCU "${LISTED}"
  ${REFRESH_FILE_TYPES}
SectionEnd
