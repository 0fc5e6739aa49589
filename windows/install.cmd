@echo off
rem Installs gmm-rau for this user, without an administrator's rights. "install.cmd /uninstall" removes it.
setlocal EnableExtensions DisableDelayedExpansion
set "series=@wireshark_series@"
set "source=%~dp0"
set "trouble="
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

call :remove_plugin %series%
if defined trouble goto in_use
call :remove_profile
if exist "%target%" rmdir /s /q "%target%"
for %%F in ("%plugins%" "%profile%" "%launchers%") do if not exist "%%~F" mkdir "%%~F"
call :copy_folder ""
if defined trouble goto failed
copy /y "%source%gmm_rau.dll" "%plugins%" >nul || goto failed
copy /y "%source%gmm-rau.exe" "%launchers%" >nul || goto failed
pushd "%target%\profile" || goto failed
for %%F in (*) do if not exist "%profile%\%%F" copy "%%F" "%profile%" >nul
popd
echo Installed for Wireshark %series%; no other series will load it. Start Wireshark again, and pick the profile GMM-RAU.
for %%P in (gmm-rau.exe) do if "%%~$PATH:P"=="" echo To use the command gmm-rau, add "%target%" to your PATH.
for %%P in (py.exe) do for %%Q in (python.exe) do if "%%~$PATH:P%%~$PATH:Q"=="" echo The command needs Python 3.10 or later.
echo To remove it: "%target%\install.cmd" /uninstall
rem After a double click the window would close at once.
pause
exit /b 0

:uninstall
rem cmd reads a script line by line, so one that is to be removed hands over to a copy.
if /i "%source%"=="%target%\" copy /y "%~f0" "%TEMP%\gmm-rau-uninstall.cmd" >nul && "%TEMP%\gmm-rau-uninstall.cmd" /uninstall
rem The zips for other series may have been installed before.
for /l %%N in (0,2,8) do call :remove_plugin 4.%%N
call :remove_plugin %series%
if defined trouble goto in_use
call :remove_profile
if exist "%launchers%\gmm-rau.exe" del "%launchers%\gmm-rau.exe"
if exist "%profile%" echo Kept, since you have changed it: "%profile%"
if exist "%target%" rmdir /s /q "%target%"
echo Removed gmm-rau.
exit /b 0

rem From the source to the target, with its subfolders. The argument is its path below those, and ends in a backslash.
:copy_folder
if not exist "%target%\%~1" mkdir "%target%\%~1"
pushd "%source%%~1" || exit /b 1
for %%F in (*) do copy /y "%%F" "%target%\%~1%%F" >nul || set "trouble=yes"
for /d %%D in (*) do call :copy_folder "%~1%%D\"
popd
exit /b 0

:remove_plugin
if not exist "%settings%\plugins\%1\epan\gmm_rau.dll" exit /b 0
del "%settings%\plugins\%1\epan\gmm_rau.dll" 2>nul
if exist "%settings%\plugins\%1\epan\gmm_rau.dll" set "trouble=yes"
rem These go only if they are empty.
rmdir "%settings%\plugins\%1\epan" "%settings%\plugins\%1" 2>nul
exit /b 0

rem A file that differs from what was installed is the user's, and stays.
:remove_profile
if not exist "%target%\profile" exit /b 0
pushd "%target%\profile"
for %%F in (*) do fc "%%F" "%profile%\%%F" >nul 2>nul && del "%profile%\%%F"
popd
rmdir "%profile%" 2>nul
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
