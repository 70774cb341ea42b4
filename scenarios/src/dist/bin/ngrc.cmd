@echo off
rem Starts ngrc. It needs a Java runtime, from JAVA_HOME or the PATH.
setlocal
set "NGRC_JAVA="
for %%j in (java.exe) do set "NGRC_JAVA=%%~$PATH:j"
if defined JAVA_HOME set "NGRC_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%NGRC_JAVA%" goto run
echo error: Java not found. Install Java 17 or newer, or set JAVA_HOME. 1>&2
exit /b 2

:run
rem Under Wine, closing Java's usual selector damages the heap.
if defined WINEHOMEDIR set "NGRC_JAVA_OPTS=-Djava.nio.channels.spi.SelectorProvider=sun.nio.ch.WindowsSelectorProvider %NGRC_JAVA_OPTS%"
"%NGRC_JAVA%" -Xmx512m -XX:+UseSerialGC %NGRC_JAVA_OPTS% -jar "%~dp0..\ngrc.jar" %*
exit /b %ERRORLEVEL%
