@echo off
title elsp-xl upgrade
set "BOOK=%~1"
if not defined BOOK set /p "BOOK=Drag a workbook onto this window, and press Enter: "
if not defined BOOK exit /b 1
set "BOOK=%BOOK:"=%"
"%LOCALAPPDATA%\elsp-xl\python\Scripts\python.exe" -I -m elsp_xl upgrade "%BOOK%"
echo.
pause
