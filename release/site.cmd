@echo off
rem Starts the site for the whole network, and opens the teacher's page. Closing this window stops it.
cd /d "%~dp0"
if not defined ROBO2CSP_LISTEN set ROBO2CSP_LISTEN=0.0.0.0:8080
robo2csp.exe serve exercises --listen %ROBO2CSP_LISTEN% --open
if errorlevel 1 pause
