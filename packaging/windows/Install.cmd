@echo off
title Installing elsp-xl
if not exist "%~dp0app\installer.py" goto not_extracted
"%~dp0app\python.exe" -I -B "%~dp0app\installer.py"
set STATUS=%ERRORLEVEL%
echo.
pause
exit /b %STATUS%

:not_extracted
echo Extract the zip first: right-click it and choose Extract All.
echo Then double-click Install in the new folder.
echo.
pause
exit /b 1
