package org.taugrid.cli.internal.command;

import java.util.concurrent.Callable;
import org.taugrid.cli.internal.console.Session;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        header = "Print a script that makes Tab complete commands and options in bash and zsh.",
        footer = "%nTo use it: source <(taugrid completion)")
final class CompletionCommand implements Callable<Integer> {
    private final Session session;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    CompletionCommand(Session session) {
        this.session = session;
    }

    @Override
    public Integer call() {
        session.console().print(AutoComplete.bash("taugrid", spec.root().commandLine()));
        return Taugrid.SOLVED;
    }
}
