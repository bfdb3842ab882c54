@echo off
rem Starts eegflow. JAVA_HOME chooses the Java; EEGFLOW_JAVA_OPTS adds JVM options, such as -Xmx8g.
setlocal
set "INSTALL=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

set "KIND=short"
for %%c in (convert verify feed publish) do if "%~1"=="%%c" set "KIND=copy"
for %%c in (run demo) do if "%~1"=="%%c" set "KIND=run"
for %%c in (serve service) do if "%~1"=="%%c" set "KIND=server"

"%JAVA%" "@%INSTALL%\conf\common.args" "@%INSTALL%\conf\%KIND%.args" %EEGFLOW_JAVA_OPTS% -cp "%INSTALL%\lib\*;%INSTALL%\addons\*" org.eegflow.cli.Main %*
exit /b %ERRORLEVEL%
