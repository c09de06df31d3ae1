package org.taugrid.benchmarks.internal;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** hypre on one problem, at the fastest of the settings tried; the choice is kept until the driver changes. */
record Hypre(String problem, int cells, String settings, double allowedError) {
    private static final Path SOURCE = Path.of("benchmarks/peers/hypre.c");
    private static final Path PROGRAM = Programs.SCRATCH.resolve("hypre");
    private static final Path CHOICES = Programs.SCRATCH.resolve("hypre-choices.properties");

    /** Solver, relaxation, coarse operator, sweeps before and after, and skipping, as hypre.c takes them. */
    private static final List<String> FOR_ACCURACY = List.of("pfmg 3 1 1 1 1", "pfmg 3 1 2 1 1", "pfmg 2 1 1 1 1");

    private static final List<String> FOR_RESIDUAL = List.of(
            "pfmg 3 1 1 1 1",
            "pfmg 3 1 1 1 0",
            "pfmg-cg 2 1 1 1 1",
            "pfmg-cg 1 0 1 1 1",
            "smg 0 0 1 1 0",
            "smg-cg 0 0 1 1 0");

    /** Chooses the fastest way to 1.5 times the discretization error, or else to a residual of 1e-8. */
    static Hypre best(String problem, int cells, boolean toAccuracy) throws IOException {
        if (!Files.exists(PROGRAM)
                || Files.getLastModifiedTime(SOURCE).compareTo(Files.getLastModifiedTime(PROGRAM)) > 0) {
            Files.deleteIfExists(CHOICES);
            Programs.run(
                    Map.of(),
                    Programs.words("mpicc -O2 -I/usr/include/hypre " + SOURCE + " -o " + PROGRAM + " -lHYPRE -lm"));
        }
        Properties choices = new Properties();
        if (Files.exists(CHOICES)) {
            try (Reader reader = Files.newBufferedReader(CHOICES)) {
                choices.load(reader);
            }
        }
        String key = problem + "." + cells;
        if (!choices.containsKey(key)) {
            Hypre chosen = search(problem, cells, toAccuracy);
            choices.setProperty(key, chosen.settings);
            choices.setProperty(key + ".error", Double.toString(chosen.allowedError));
            try (Writer writer = Files.newBufferedWriter(CHOICES)) {
                choices.store(writer, null);
            }
        }
        return new Hypre(
                problem, cells, choices.getProperty(key), Double.parseDouble(choices.getProperty(key + ".error")));
    }

    private static Hypre search(String problem, int cells, boolean toAccuracy) throws IOException {
        double allowed = toAccuracy
                ? 1.5
                        * new Hypre(problem, cells, "pfmg 3 1 1 1 1 cycles 14", 0)
                                .solve(1)
                                .get("error")
                : 0;
        Hypre best = null;
        double least = Double.POSITIVE_INFINITY;
        for (String candidate : toAccuracy ? FOR_ACCURACY : FOR_RESIDUAL) {
            String trial = candidate + (toAccuracy ? " error " + allowed : " tolerance 1e-8");
            Hypre hypre = new Hypre(problem, cells, trial, allowed);
            RunFigures run = hypre.solve(1);
            double time = run.get("converged") == 1 ? run.get("cold") : Double.POSITIVE_INFINITY;
            // One timing can rank close settings wrongly, which would flatter TauGrid.
            for (int again = 0; again < 2 && time < 1.5 * least; again++) {
                time = Math.min(time, hypre.solve(1).get("cold"));
            }
            if (time < least) {
                least = time;
                best = new Hypre(
                        problem, cells, toAccuracy ? candidate + " cycles " + (int) run.get("cycles") : trial, allowed);
            }
        }
        if (best == null) {
            throw new IOException("none of hypre's solvers converged on " + problem);
        }
        return best;
    }

    RunFigures solve(int times) throws IOException {
        return Programs.run(
                Map.of("OMPI_ALLOW_RUN_AS_ROOT", "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", "OMP_NUM_THREADS", "1"),
                Programs.words("mpirun --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe -n "
                        + Programs.CORES + " " + PROGRAM + " " + problem + " " + cells + " " + settings + " " + times));
    }
}
