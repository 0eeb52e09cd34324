@echo off
title elsp-xl
call "%~dp0elsp-xl.cmd" doctor {flag}
echo.
echo {how_to_report}
pause
