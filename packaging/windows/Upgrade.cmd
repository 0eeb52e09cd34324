@echo off
title elsp-xl
set "BOOK=%~1"
if not defined BOOK set /p "BOOK={drag_workbook} "
if not defined BOOK exit /b 1
set "BOOK=%BOOK:"=%"
"%LOCALAPPDATA%\elsp-xl\python\Scripts\python.exe" -I -m elsp_xl upgrade "%BOOK%"
echo.
pause
