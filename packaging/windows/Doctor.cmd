@echo off
title elsp-xl doctor
call "%~dp0elsp-xl.cmd" doctor
echo.
echo To report a fault, press Ctrl+A and then Ctrl+C here, and paste the text into your report.
pause
