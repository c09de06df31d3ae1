package org.taugrid.cli.internal.command;

import static org.taugrid.cli.internal.command.StudyOptions.line;
import static org.taugrid.cli.internal.command.StudyOptions.row;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.internal.analysis.Diagnosis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Find which part of the cycle holds it back.",
        description = "%nMeasures the real cycle, and the same with ideal relaxation and with an ideal coarse grid.%n",
        sortOptions = false,
        footer = "%nExample: taugrid diagnose poisson.properties --set smoother=jacobi")
final class DiagnoseCommand implements Callable<Integer> {
    private final Session session;

    @Mixin
    StudyOptions options = new StudyOptions();

    DiagnoseCommand(Session session) {
        this.session = session;
    }

    @Override
    public Integer call() throws IOException {
        Console console = session.console();
        Case task = options.read(console);
        Diagnosis diagnosis = options.study(task, console, Diagnosis::of);
        diagnosis.warnings().forEach(console::warn);
        console.print(options.json ? json(diagnosis) : table(task, diagnosis));
        return Taugrid.SOLVED;
    }

    private static String json(Diagnosis diagnosis) {
        return new Json()
                .put("actual", diagnosis.actual())
                .put("twoGrid", diagnosis.twoGrid())
                .put("idealRelaxation", diagnosis.idealRelaxation())
                .put("idealCoarseGrid", diagnosis.idealCoarseGrid())
                .put("advice", diagnosis.advice())
                .put("warnings", diagnosis.warnings())
                .put("settings", Json.of(diagnosis.settings()))
                .toString();
    }

    private static String table(Case task, Diagnosis diagnosis) {
        return StudyOptions.heading(task, diagnosis.settings())
                + row("actual", diagnosis.actual(), "what each cycle leaves of the error")
                + row("two grids", diagnosis.twoGrid(), "with the coarse grid solved exactly")
                + row("ideal relaxation", diagnosis.idealRelaxation(), "tests the coarse-grid correction")
                + row("ideal coarse grid", diagnosis.idealCoarseGrid(), "tests the smoother")
                + line(diagnosis.advice());
    }
}
