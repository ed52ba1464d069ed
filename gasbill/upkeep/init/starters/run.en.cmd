@echo off
rem Drop a ledger onto this file to do its month. The results go to the folder months beside it.
setlocal
set status=2
if "%~1"=="" goto no_ledger
if not "%~2"=="" goto no_ledger
set options=

:run
gasbill run "%~1" --tariffs "%~dp0." --output "%~dp0months" %options%
set status=%errorlevel%
echo.
if "%status%"=="0" goto done
if "%status%"=="9009" goto not_installed
echo To run again, type an option such as --accept-doubts, --replace or --month 2025-02.
set more=
set /p "more=Or press Enter to close: "
if not defined more exit /b %status%
set options=%options% %more%
goto run

:not_installed
echo gasbill was not found. Install it, then sign in to Windows again.
goto done

:no_ledger
echo Drop one ledger onto this file.

:done
pause
exit /b %status%
