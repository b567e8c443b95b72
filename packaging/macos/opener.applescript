-- macOS hands a double-clicked file to an app as an event, which the window's library does not
-- pass on. So this takes the event, and starts the program with the file's path.

on run
	launchWith("")
end run

on open studies
	set quotedPaths to ""
	repeat with study in studies
		set quotedPaths to quotedPaths & " " & quoted form of POSIX path of study
	end repeat
	launchWith(quotedPaths)
end open

on launchWith(quotedPaths)
	set helperApp to (POSIX path of (path to me)) & "Contents/Helpers/Cornerlot.app"
	do shell script "open -n " & quoted form of helperApp & " --args --alert" & quotedPaths
end launchWith
