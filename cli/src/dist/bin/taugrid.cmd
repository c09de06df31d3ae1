@echo off
rem Starts TauGrid with the java of JAVA_HOME, or else of the PATH. JAVA_OPTS overrides what is set here.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -XX:MaxRAMPercentage=85 -XX:-UsePerfData -XX:FreqInlineSize=60 -XX:LoopUnrollLimit=0 -XX:+UseParallelGC -XX:NewSize=64m -XX:MaxNewSize=64m ^
  -XX:CompileCommand=quiet "-XX:CompileCommand=CompileThresholdScaling,org.taugrid.vector.*::*,0.005" ^
  -Xlog:disable "-Xlog:all=warning:stderr" -Dguice_bytecode_gen_option=DISABLED %JAVA_OPTS% ^
  -jar "%~dp0..\lib\taugrid.jar" %*
exit /b %ERRORLEVEL%
