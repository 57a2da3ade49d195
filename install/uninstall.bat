@call "%~dp0install.bat" uninstall
