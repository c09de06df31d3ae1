@echo off
rem Starts TauGrid with the java of JAVA_HOME, or else of the PATH. The user's own options override what is set here.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
set "TUNING=-Dguice_bytecode_gen_option=DISABLED"
call :given "MaxRAM[PF]" || set "TUNING=%TUNING% -XX:MaxRAMPercentage=75"
call :given "UsePerfData" || set "TUNING=%TUNING% -XX:-UsePerfData"
call :given "FreqInlineSize" || set "TUNING=%TUNING% -XX:FreqInlineSize=60"
call :given "LoopUnrollLimit" || set "TUNING=%TUNING% -XX:LoopUnrollLimit=0"
call :given "+UseG1GC +UseZGC +UseSerialGC +UseShenandoahGC +UseEpsilonGC \-UseParallelGC" && goto run
set "TUNING=%TUNING% -XX:+UseParallelGC"
call :given "Xmn NewSize= NewRatio=" || set "TUNING=%TUNING% -XX:NewSize=64m -XX:MaxNewSize=64m"
:run
"%JAVA%" %TUNING% -XX:CompileCommand=quiet "-XX:CompileCommand=CompileThresholdScaling,org.taugrid.vector.*::*,0.005" ^
  -Xlog:disable "-Xlog:all=warning:stderr" %JAVA_OPTS% -jar "%~dp0..\lib\taugrid.jar" %*
exit /b %ERRORLEVEL%

rem Succeeds if one of the patterns is in a variable that Java takes options from.
:given
set | findstr /b /i "JAVA_OPTS= JAVA_TOOL_OPTIONS= JDK_JAVA_OPTIONS= _JAVA_OPTIONS=" | findstr /r %1 >nul
exit /b %ERRORLEVEL%
