@echo off
rem Installs gmm-rau for this user, without an administrator's rights. "install.cmd /uninstall" removes it.
setlocal EnableExtensions DisableDelayedExpansion
set "series=@wireshark_series@"
set "source=%~dp0"
set "target=%LOCALAPPDATA%\Programs\gmm-rau"
rem Windows has this folder on each user's PATH, so the PATH need not be changed.
set "launchers=%LOCALAPPDATA%\Microsoft\WindowsApps"
set "settings=%APPDATA%\Wireshark"
if defined WIRESHARK_APPDATA set "settings=%WIRESHARK_APPDATA%"
if defined WIRESHARK_CONFIG_DIR set "settings=%WIRESHARK_CONFIG_DIR%"
set "plugins=%settings%\plugins\%series%\epan"
set "profile=%settings%\profiles\GMM-RAU"

if /i "%~1"=="/uninstall" goto uninstall
if not "%~1"=="" goto usage
if not exist "%source%gmm_rau.dll" goto not_unpacked
if /i "%source%"=="%target%\" goto not_unpacked

call :remove_from_wireshark "%series%"
if exist "%plugins%\gmm_rau.dll" goto in_use
if exist "%target%" rmdir /s /q "%target%"
for %%F in ("%target%" "%plugins%" "%profile%" "%launchers%") do if not exist "%%~F" mkdir "%%~F"
xcopy "%source%*" "%target%" /e /q /y >nul || goto failed
copy /y "%source%gmm_rau.dll" "%plugins%" >nul || goto failed
copy /y "%source%gmm-rau.exe" "%launchers%" >nul || goto failed
for %%F in ("%source%profile\*") do if not exist "%profile%\%%~nxF" copy "%%F" "%profile%" >nul
echo Installed for Wireshark %series%; no other series will load it. Start Wireshark again, and pick the profile GMM-RAU.
for %%P in (gmm-rau.exe) do if "%%~$PATH:P"=="" echo To use the command gmm-rau, add "%target%" to your PATH.
for %%P in (py.exe) do for %%Q in (python.exe) do if "%%~$PATH:P%%~$PATH:Q"=="" echo The command needs Python 3.10 or later.
echo To remove it: "%target%\install.cmd" /uninstall
rem After a double click the window would close at once.
pause
exit /b 0

:uninstall
for /d %%D in ("%settings%\plugins\*") do call :remove_from_wireshark "%%~nxD"
call :remove_from_wireshark "%series%"
for /d %%D in ("%settings%\plugins\*") do if exist "%%D\epan\gmm_rau.dll" goto in_use
if exist "%launchers%\gmm-rau.exe" del "%launchers%\gmm-rau.exe"
if exist "%profile%" echo Kept, since you have changed it: "%profile%"
echo Removed gmm-rau.
if not exist "%target%" exit /b 0
rem This script may be in there. The empty goto ends it, so that cmd reads no further line of it.
(goto) 2>nul & rmdir /s /q "%target%"

rem The plugin for one series, and the profile. A file of the profile that has changed is the user's, and stays.
:remove_from_wireshark
if exist "%settings%\plugins\%~1\epan\gmm_rau.dll" del "%settings%\plugins\%~1\epan\gmm_rau.dll" 2>nul
if exist "%settings%\plugins\%~1\epan\gmm_rau.dll" exit /b 0
for %%F in ("%target%\profile\*") do fc "%%F" "%profile%\%%~nxF" >nul 2>nul && del "%profile%\%%~nxF"
for %%F in ("%profile%" "%settings%\plugins\%~1\epan" "%settings%\plugins\%~1") do rmdir "%%~F" 2>nul
exit /b 0

:usage
echo Usage: install.cmd [/uninstall] 1>&2
exit /b 2

:not_unpacked
echo Unpack the whole zip first, and run the install.cmd that is in it. 1>&2
goto stop

:in_use
echo The plugin is in use. Close Wireshark, and try again. 1>&2
goto stop

:failed
echo gmm-rau could not be installed. 1>&2

:stop
pause
exit /b 1
