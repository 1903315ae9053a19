@echo off
rem Lets .perish files open with this copy of perishgui. Needs no administrator.
set "classes=HKCU\Software\Classes"
reg add "%classes%\.perish" /ve /d perishgui.project /f
reg add "%classes%\perishgui.project" /ve /d "perishgui project" /f
reg add "%classes%\perishgui.project\DefaultIcon" /ve /d "%~dp0perishgui.exe" /f
reg add "%classes%\perishgui.project\shell\open\command" /ve /d "\"%~dp0perishgui.exe\" \"%%1\"" /f
