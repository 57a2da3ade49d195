@echo off
setlocal
set "ACTION=%~1"
if not defined ACTION set "ACTION=install"
if not exist "%~dp0bootstrap.py" (
    echo Unpack the whole ZIP file first: right-click it and choose Extract All.
    goto done
)
for %%P in ("py -3" "py -3.14" "py -3.13" "py -3.12" "py -3.11" "python") do (
    %%~P -c "import sys; sys.exit(not ((3, 11) <= sys.version_info[:2] <= (3, 14) and sys.maxsize > 2**32))" >nul 2>nul && (
        %%~P "%~dp0bootstrap.py" %ACTION%
        goto done
    )
)
echo xlfuncs needs 64-bit Python 3.11 to 3.14. You can install it without administrator rights:
echo   1. Open https://www.python.org/downloads/windows/ and fetch "Windows installer (64-bit)" of Python 3.13.
echo   2. Start it, untick "Use admin privileges when installing py.exe", and tick "Add python.exe to PATH".
echo   3. Choose "Install Now". Then double-click this file again.
:done
pause
