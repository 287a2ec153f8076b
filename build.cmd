@echo off
rem Runs a target of the build definition in build\. With no arguments, lists them.
setlocal
set DOTNET_NOLOGO=1
set MSBUILDDISABLENODEREUSE=1
where dotnet >nul 2>nul || (echo build.cmd: the .NET SDK 10 is missing. Install it, and put dotnet on the PATH. 1>&2 & exit /b 1)
dotnet build "%~dp0build" -c Release -v quiet -clp:NoSummary 1>&2 || exit /b 1
dotnet "%~dp0artifacts\build\bin\Build\release\Build.dll" "%~dp0." %*
exit /b %errorlevel%
