package org.taugrid.cli.internal.sweep;

import static org.taugrid.cli.internal.output.ResultFolder.RESULT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.console.Figures;
import org.taugrid.cli.internal.console.Session;
import org.taugrid.cli.internal.output.Faults;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.output.ResultFolder;
import org.taugrid.cli.internal.report.Report;
import org.taugrid.cli.internal.run.Finished;
import org.taugrid.cli.internal.run.Results;
import org.taugrid.cli.internal.run.Solve;
import org.taugrid.solution.Status;

/** Carries out a plan: keeps the results that still hold, solves the rest, and compares them all. */
public final class Sweep {
    private static final String FAILED = "failed";
    private static final String PENDING = "pending";

    /** Beside a run's result, and only if the run came to its own end. */
    private static final String FINGERPRINT = "fingerprint";

    private static final String TABLE = "runs.csv";
    private static final int BAR_WIDTH = 24;

    private final SweepPlan plan;
    private final Path out;
    private final Session session;
    private final Json[] results;
    private int done;
    private int reused;
    private long started;

    public Sweep(SweepPlan plan, Path out, Session session) {
        this.plan = plan;
        this.out = out;
        this.session = session;
        results = new Json[plan.runs().size()];
        Arrays.fill(results, Results.of(PENDING, "the sweep was interrupted before this run"));
    }

    /** Returns the sweep's result. The runner is asked for, with the number of runs, only if any is left to solve. */
    public Json run(IntFunction<Runner> runners) throws IOException {
        return session.interruption().during(() -> {}, () -> {
            try (ResultFolder folder = ResultFolder.claim(out, List.of(RESULT, TABLE, Report.FILE))) {
                List<SweepRun> left =
                        plan.runs().stream().filter(run -> !reuse(run)).toList();
                if (reused > 0) {
                    session.console().line(reused + " of " + results.length + " runs are already in " + out);
                }
                if (!left.isEmpty()) {
                    try (Runner runner = runners.apply(left.size())) {
                        solveAll(left, runner);
                    }
                }
                return compare(folder);
            }
        });
    }

    private boolean reuse(SweepRun run) {
        Path folder = out.resolve(run.folder());
        try {
            if (!Files.readString(folder.resolve(FINGERPRINT)).equals(run.fingerprint())
                    || !Solve.files(plan.caseOf(run)).stream().allMatch(name -> Files.exists(folder.resolve(name)))) {
                return false;
            }
            results[run.index()] = Json.read(folder.resolve(RESULT));
        } catch (IOException e) {
            // Not there, or not whole.
            return false;
        }
        done++;
        reused++;
        return true;
    }

    private void solveAll(List<SweepRun> runs, Runner runner) {
        started = System.nanoTime();
        showProgress();
        ExecutorService pool = Executors.newFixedThreadPool(runner.slots());
        try {
            CompletableFuture.allOf(runs.stream()
                            .map(run -> CompletableFuture.runAsync(() -> attempt(run, runner), pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            pool.shutdown();
        }
    }

    private void attempt(SweepRun run, Runner runner) {
        if (session.interruption().isRequested()) {
            return;
        }
        Case task = plan.caseOf(run);
        List<String> files = new ArrayList<>(Solve.files(task));
        files.add(FINGERPRINT);
        try (ResultFolder folder = ResultFolder.claim(out.resolve(run.folder()), files)) {
            Json result = solve(run, task, runner, folder);
            folder.commit();
            record(run, result);
        } catch (CancellationException | InterruptedException e) {
            session.interruption().request();
        } catch (IOException | RuntimeException e) {
            record(run, Results.of(FAILED, Faults.describe(e)));
        }
    }

    private Json solve(SweepRun run, Case task, Runner runner, ResultFolder folder)
            throws IOException, InterruptedException {
        try {
            Finished finished = runner.solve(run, task, folder.stage());
            Json result = finished.result();
            boolean cutShort = session.interruption().isRequested()
                    && result.text("status").equals(Status.LIMIT.label());
            if (finished.fault() != null) {
                result.put("status", FAILED).put("reason", Faults.describe(finished.fault()));
                Files.writeString(folder.stage(RESULT), result.toString());
            } else if (!cutShort) {
                Files.writeString(folder.stage(FINGERPRINT), run.fingerprint());
            }
            return result;
        } catch (CancellationException e) {
            throw e;
        } catch (IOException | RuntimeException | Error e) {
            // One run's failure, even by an error such as a lack of memory, must spare the others.
            Json result = Results.of(FAILED, Faults.describe(e));
            Files.writeString(folder.stage(RESULT), result.toString());
            return result;
        }
    }

    private synchronized void record(SweepRun run, Json result) {
        results[run.index()] = result;
        done++;
        String count = Figures.alignRight(done + "/" + results.length, 2 * ("" + results.length).length() + 1);
        double error = Results.error(result, "max");
        String outcome = Results.isSuccess(result)
                ? (Double.isNaN(error) ? "" : "max error " + Figures.scientific(error) + ", ")
                        + Figures.fixed(result.number("workUnits"), 1) + " work units"
                : result.text("reason");
        session.console()
                .line(count + "  " + Figures.alignLeft(result.text("status"), 9) + " " + run.label() + ": " + outcome);
        for (String warning : result.list("warnings", String.class)) {
            if (!plan.base().warnings().contains(warning)) {
                session.console().warn(warning);
            }
        }
        showProgress();
    }

    private void showProgress() {
        int filled = BAR_WIDTH * done / results.length;
        String text = "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + done + " of " + results.length;
        if (done > reused) {
            long seconds = (System.nanoTime() - started) / (done - reused) * (results.length - done) / 1_000_000_000;
            text += " runs, " + Figures.clock(seconds) + " left at this pace";
        }
        session.console().status(text);
    }

    private Json compare(ResultFolder folder) throws IOException {
        List<Json> runs = new ArrayList<>();
        int solved = 0;
        for (SweepRun run : plan.runs()) {
            Json result = results[run.index()];
            solved += Results.isSuccess(result) ? 1 : 0;
            runs.add(new Json()
                    .put("varied", Json.of(run.varied()))
                    .put("folder", folderOf(run, result))
                    .put("result", result));
        }
        String status = solved == results.length ? Status.SOLVED.label() : "incomplete";
        String reason = solved + " of " + results.length + " runs solved"
                + (session.interruption().isRequested() && solved < results.length
                        ? "; give the same command again to resume"
                        : "");
        Json summary = Results.of(status, reason).put("runs", runs);

        Comparison comparison = new Comparison(plan, runs);
        comparison.writeTable(folder.stage(TABLE));
        Report.sweep(folder.stage(Report.FILE), plan.base().title(), comparison.forReport(out));
        Files.writeString(folder.stage(RESULT), summary.toString());
        folder.commit();
        return summary;
    }

    private static String folderOf(SweepRun run, Json result) {
        return result.text("status").equals(PENDING) ? "" : run.folder();
    }
}
