@echo off
rem Drop a month's ledgers onto this file to bill them. The results go to the folder months beside it.
rem cmd cuts a dropped path at an ampersand, so gasbill is also given the whole command line.
setlocal EnableDelayedExpansion
set "GASBILL_DROPPED=!cmdcmdline!"
setlocal DisableDelayedExpansion
set status=2
if "%~1"=="" goto no_ledger
set options=

:run
gasbill run %* --ask --tariffs "%~dp0." --output "%~dp0months" %options%
set status=%errorlevel%
echo.
if "%status%"=="0" goto done
if "%status%"=="9009" goto not_installed
echo To run again, type an option such as --accept 1001, --part, --replace or --month 2025-02.
set more=
set /p "more=Or press Enter to close: "
if not defined more exit /b %status%
set options=%options% %more%
goto run

:not_installed
echo gasbill was not found. Install it, then sign in to Windows again.
goto done

:no_ledger
echo Drop the month's ledgers onto this file.

:done
pause
exit /b %status%
