package org.taugrid.cli.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Faults;
import org.taugrid.cli.internal.run.Results;
import org.taugrid.problem.InputException;
import org.taugrid.spi.PluginException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top-level command, and the turning of failures into messages and exit statuses. */
@Command(
        name = "taugrid",
        description = "Solves steady partial differential equations by adaptive multigrid.%n",
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        footer = {
            "%nTo begin: taugrid solve examples/cases/l-shape.properties",
            "For a command's options: taugrid COMMAND --help",
            Taugrid.STATUSES
        })
public final class Taugrid {
    static final int SOLVED = 0;
    static final int FAULT = 1;
    static final int WRONG_INPUT = 2;
    static final int FELL_SHORT = 3;
    static final String STATUSES = "%nExit status: 0 solved; 2 the input is wrong; 3 ran but did not reach what was"
            + " asked, and results are still written; 1 anything else.";

    private static final List<String> COMMANDS =
            List.of("solve", "sweep", "analyze", "diagnose", "solve-matrix", "plugins", "completion");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Taugrid() {}

    /** Runs a command line and returns its exit status. */
    public static int execute(Session session, String... args) {
        CommandLine top = new CommandLine(new Taugrid());
        top.getCommandSpec().version("TauGrid " + Results.VERSION);
        // Reading a command's annotations takes time, so the others are left out when one is named.
        boolean named = args.length > 0 && COMMANDS.contains(args[0]) && !args[0].equals("completion");
        for (String name : named ? List.of(args[0]) : COMMANDS) {
            top.addSubcommand(name, command(name, session));
        }
        return execute(top, session, args);
    }

    /** Runs any command with this program's manners. */
    public static int execute(CommandLine command, Session session, String... args) {
        try (Console console = session.console()) {
            try {
                int status = command.setExpandAtFiles(false)
                        .setOut(new PrintWriter(console.out(), true, UTF_8))
                        .setErr(new PrintWriter(console.err(), true, UTF_8))
                        .setParameterExceptionHandler((e, all) -> misuse(e, console))
                        .setExecutionExceptionHandler((e, line, parsed) -> explain(e, console))
                        .execute(args);
                // A PrintStream keeps its failures to itself.
                return console.out().checkError()
                        ? explain(new IOException("standard output could not be written"), console)
                        : status;
            } catch (OutOfMemoryError e) {
                return explain(e, console);
            }
        }
    }

    private static Object command(String name, Session session) {
        return switch (name) {
            case "solve" -> new SolveCommand(session);
            case "sweep" -> new SweepCommand(session);
            case "analyze" -> new AnalyzeCommand(session);
            case "diagnose" -> new DiagnoseCommand(session);
            case "solve-matrix" -> new SolveMatrixCommand(session);
            case "plugins" -> new PluginsCommand(session);
            default -> new CompletionCommand(session);
        };
    }

    /** Tells the user of a failure and returns the exit status for it. */
    static int explain(Throwable fault, Console console) {
        if (fault instanceof CancellationException) {
            console.line("Stopped before the first step was finished; nothing was written.");
            return FAULT;
        }
        if (fault instanceof InputException || fault instanceof InvalidPathException) {
            console.line("error: " + fault.getMessage());
            return WRONG_INPUT;
        }
        console.line("error: " + Faults.describe(fault));
        Throwable cause = fault.getCause();
        if (fault instanceof PluginException && cause != null && cause.getStackTrace().length > 0) {
            console.line("thrown in " + cause.getStackTrace()[0]);
        } else if (!Faults.isForeseen(fault)) {
            console.line(
                    "This is a fault in TauGrid " + Results.VERSION + ". Please report it, with the case and this:");
            fault.printStackTrace(console.err());
        }
        return FAULT;
    }

    private static int misuse(ParameterException fault, Console console) {
        CommandLine command = fault.getCommandLine();
        console.line("error: " + fault.getMessage());
        UnmatchedArgumentException.printSuggestions(fault, console.err());
        if (command.getSubcommands().isEmpty()) {
            console.line("For the options: " + command.getCommandSpec().qualifiedName() + " --help");
        } else {
            command.usage(console.err(), CommandLine.Help.Ansi.OFF);
        }
        return WRONG_INPUT;
    }
}
