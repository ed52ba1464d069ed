@echo off
rem 検針表をこのファイルにドロップすると、その月の処理を行い、同じ場所の months フォルダーに出力します。
rem アンパサンドを含むパスは途中で切れてしまうため、コマンドライン全体も gasbill に渡します。
setlocal EnableDelayedExpansion
set "GASBILL_DROPPED=!cmdcmdline!"
setlocal DisableDelayedExpansion
set status=2
if "%~1"=="" goto no_ledger
set options=

:run
gasbill run %* --ask --tariffs "%~dp0." --output "%~dp0months" --lang ja %options%
set status=%errorlevel%
echo.
if "%status%"=="0" goto done
if "%status%"=="9009" goto not_installed
echo 続けて実行するには、--accept 1001、--part、--replace、--month 2025-02 などのオプションを入力します。
set more=
set /p "more=閉じるには Enter キーを押してください: "
if not defined more exit /b %status%
set options=%options% %more%
goto run

:not_installed
echo gasbill が見つかりません。インストールしてから、Windows にサインインし直してください。
goto done

:no_ledger
echo 検針表をこのファイルにドロップしてください。

:done
pause
exit /b %status%
