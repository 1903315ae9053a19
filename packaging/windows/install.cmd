@echo off
rem Adds this copy of perishgui to your Start menu, and lets .perish files open with it.
rem Needs no administrator.
"%~dp0perishgui-cli.exe" --install
pause
