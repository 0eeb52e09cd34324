@echo off
title elsp-xl
set "PATH=%~dp0;%PATH%"
echo {type_help}
cmd /k
