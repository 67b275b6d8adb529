@echo off
rem Installs xlaattest and its Excel add-in for the current user. Needs no admin rights, and can be run again.
rem With a folder "wheels" beside this file, it needs neither the network nor a checkout.
setlocal
chcp 65001 >nul
set "PYTHONHOME="
set "PYTHONPATH="
set "STATUS=1"
set "TARGET=%LOCALAPPDATA%\xlaattest"
rem Only our own folder is emptied when its Python has stopped working, or does not suit.
set "CLEAR=--clear"
if not "%~1"=="" set "CLEAR="
if not "%~1"=="" set "TARGET=%~f1"
set "PYTHON=%TARGET%\Scripts\python.exe"
rem Wheels suit one version of Python, which their names give: numpy-2.3.0-cp313-cp313-win_amd64.whl.
set "NEEDED="
for /l %%V in (11,1,40) do if exist "%~dp0wheels\numpy-*-cp3%%V-*.whl" set "NEEDED=3.%%V"
rem scipy has no 32-bit build. A 64-bit Python serves a 32-bit Excel too.
set "SUITABLE=import os, sys; own = '{}.{}'.format(*sys.version_info); sys.exit(os.environ.get('NEEDED', own) != own or sys.hexversion not in range(0x030B0000, 0x04000000) or sys.maxsize != 2**63-1 or 'WindowsApps' in sys.base_prefix)"

"%PYTHON%" -c "%SUITABLE%" >nul 2>&1 && goto package
set "BASE=py -3"
if defined NEEDED set "BASE=py -%NEEDED%"
%BASE% -c "%SUITABLE%" >nul 2>&1 && goto environment
set "BASE=python"
%BASE% -c "%SUITABLE%" >nul 2>&1 && goto environment
if defined NEEDED goto mismatch
echo Нужен 64-разрядный Python 3.11 или новее с python.org (не из Microsoft Store). Установите его и снова запустите этот файл.
echo A 64-bit Python 3.11 or newer is needed, from python.org and not the Microsoft Store. Install it and run this file again.
goto finish

:mismatch
echo Папка wheels собрана для 64-разрядного Python %NEEDED%. Установите именно эту версию с python.org и снова запустите этот файл.
echo The folder wheels is for a 64-bit Python %NEEDED%. Install that version from python.org and run this file again.
goto finish

:environment
rem The dot keeps a folder's last backslash from escaping the quote.
%BASE% -m venv %CLEAR% "%TARGET%\." || goto failed

:package
if exist "%~dp0wheels\" goto offline
"%PYTHON%" -m pip install --disable-pip-version-check "%~dp0." || goto failed
goto addin

:offline
"%PYTHON%" -m pip install --disable-pip-version-check --no-index --find-links "%~dp0wheels" --force-reinstall xlaattest || goto failed

:addin
"%PYTHON%" -P -m xlaattest install || goto failed
rem This only shortens the wait for the first answer, so its failure stops nothing.
"%PYTHON%" -P -m xlaattest.hosts.excel.packing >nul 2>&1
"%PYTHON%" -P -m xlaattest doctor
set "STATUS=%ERRORLEVEL%"
goto finish

:failed
echo Установка не завершена, причина указана выше. Если Excel открыт, закройте его и повторите.
echo The installation did not finish: see the cause above. If Excel is open, close it and try again.

:finish
pause
exit /b %STATUS%
