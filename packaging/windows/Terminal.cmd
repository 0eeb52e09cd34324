@echo off
title elsp-xl
set "PATH=%~dp0;%PATH%"
echo Type  elsp-xl --help  for the commands.
cmd /k
