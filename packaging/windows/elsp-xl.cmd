@"%LOCALAPPDATA%\elsp-xl\python\Scripts\python.exe" -I -m elsp_xl %*
