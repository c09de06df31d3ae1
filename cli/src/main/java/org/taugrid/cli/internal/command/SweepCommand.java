package org.taugrid.cli.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Console;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.run.Cases;
import org.taugrid.cli.internal.run.Results;
import org.taugrid.cli.internal.sweep.Code;
import org.taugrid.cli.internal.sweep.Digests;
import org.taugrid.cli.internal.sweep.LocalRunner;
import org.taugrid.cli.internal.sweep.Runner;
import org.taugrid.cli.internal.sweep.Sweep;
import org.taugrid.cli.internal.sweep.SweepPlan;
import org.taugrid.problem.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code sweep} command. A subclass may send the runs elsewhere. */
@Command(
        header = "Solve every combination of a case's sweep.* keys.",
        description = "%nWrites runs.csv, report.html and a folder for each run. Given again, it solves only the runs"
                + " that are missing or whose settings, data or plugins have changed.%n",
        sortOptions = false,
        footer = {"%nExample: taugrid sweep poisson.properties --set 'sweep.grid.cells=32; 64; 128'", Taugrid.STATUSES})
public class SweepCommand implements Callable<Integer> {
    private final Session session;

    @Parameters(paramLabel = "CASE", description = "A case file.")
    Path file = Path.of("");

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "The most runs at once; give 1 to compare times. Default: as threads and memory allow.")
    int jobs = Integer.MAX_VALUE;

    @Mixin
    Options options = new Options();

    public SweepCommand(Session session) {
        this.session = session;
    }

    @Override
    public final Integer call() throws IOException {
        if (jobs < 1) {
            throw new InputException("--jobs", "must be at least 1, not " + jobs);
        }
        Console console = session.console();
        TauGrid tauGrid = options.tauGrid();
        Case base = Cases.read(file, options.overrides).using(tauGrid);
        requireSweep(base);
        base.warnings().forEach(console::warn);
        console.status("checking every run");
        SweepPlan plan = new SweepPlan(base, tauGrid, Digests.ofCode(Code.all(options.plugins)));
        console.line(base.title() + ": " + plan.runs().size() + " runs");

        Path out = options.out(file);
        Json result = new Sweep(plan, out, session).run(left -> runner(tauGrid, options, Math.min(jobs, left)));
        console.print(
                options.json
                        ? result.toString()
                        : result.text("reason") + "; results in " + out + System.lineSeparator());
        return Results.isSuccess(result) ? Taugrid.SOLVED : Taugrid.FELL_SHORT;
    }

    /** Returns where the runs are solved, at most {@code most} of them at once. */
    protected Runner runner(TauGrid tauGrid, Options given, int most) {
        return new LocalRunner(tauGrid, given.threads(), most, session.interruption());
    }

    private void requireSweep(Case base) {
        if (base.sweep().isEmpty()) {
            throw new InputException(
                    file.toString(), "nothing to sweep; add a line such as 'sweep.grid.cells = 32; 64; 128'");
        }
        for (String override : options.overrides) {
            String[] parts = override.split("=", 2);
            for (String key : base.sweep().keySet()) {
                if (key.equalsIgnoreCase(parts[0].strip()) && !parts[1].isBlank()) {
                    throw new InputException(
                            "--set " + key, "the sweep would override this; set sweep." + key + " instead");
                }
            }
        }
    }
}
