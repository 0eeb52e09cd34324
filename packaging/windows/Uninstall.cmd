@echo off
title elsp-xl
rem Only folders that elsp-xl made are removed. Workbooks are elsewhere, and stay.
set "ROOT=%LOCALAPPDATA%\elsp-xl"
echo {will_remove}
pause
cd /d "%TEMP%"
rem Windows refuses while Excel uses this file, and then nothing has been removed.
del "%ROOT%\python\Scripts\python.exe" 2>nul
if exist "%ROOT%\python\Scripts\python.exe" goto in_use
cd /d "%ROOT%" 2>nul
for /d %%d in (app-*) do rmdir /s /q "%ROOT%\%%d" 2>nul
cd /d "%TEMP%"
rmdir /s /q "%ROOT%\python" 2>nul
if exist "%ROOT%\python" goto in_use
if exist "%ROOT%\app-*" goto in_use
rmdir /s /q "%APPDATA%\Microsoft\Windows\Start Menu\Programs\elsp-xl" 2>nul
del "%ROOT%\install.lock" 2>nul
echo {removed}
pause
rem This file may be among those that go, so nothing may be left to read after this line.
rmdir /s /q "%ROOT%\tools" 2>nul & rmdir "%ROOT%" 2>nul & exit 0

:in_use
echo {in_use}
pause
exit /b 1
