package org.taugrid.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.taugrid.benchmarks.internal.Table.Target;

/** What is compared with what. Each method is one round of a row. */
final class Comparisons {
    interface Round {
        void run(Table table) throws IOException;
    }

    static final String OPTIONAL = "flat-270m";
    private static final String EXACT = " exact=answer";
    private static final int CORES = Programs.CORES;

    private final boolean quick;
    private final double bandwidth;
    private int rotatedPoints;
    private double squareError;

    Comparisons(boolean quick, double bandwidth) {
        this.quick = quick;
        this.bandwidth = bandwidth;
    }

    Map<String, Round> byName() {
        Map<String, Round> rows = new LinkedHashMap<>();
        rows.put("poisson-2d", table -> poisson(table, "poisson-2d", 8, 25));
        rows.put("poisson-3d", table -> poisson(table, "poisson-3d", 6, 12));
        for (String name : List.of("variable-2d", "variable-3d")) {
            rows.put(name, table -> variable(table, name));
        }
        for (String name : List.of("anisotropy", "jump")) {
            rows.put(name, table -> hard(table, name));
        }
        rows.put("l-shape", this::lShape);
        rows.put("adaptive", this::adaptive);
        rows.put("threads", this::threads);
        rows.put("start", Comparisons::start);
        rows.put("memory", this::memory);
        rows.put("flat", table -> flat(table, quick ? 512 : 8192));
        rows.put(OPTIONAL, table -> flat(table, quick ? 1024 : 16384));
        rows.put("plugin", this::plugin);
        rows.put("rotated", this::rotated);
        rows.put("kernels-2d", table -> kernels(table, "poisson-2d"));
        rows.put("kernels-3d", table -> kernels(table, "poisson-3d"));
        return rows;
    }

    private static int dimension(String name) {
        return name.endsWith("3d") ? 3 : 2;
    }

    private int cells(String name) {
        return dimension(name) == 3 ? (quick ? 32 : 256) : (quick ? 256 : 4096);
    }

    private String grid(String name) {
        return "grid.cells=" + cells(name);
    }

    private String size(String name) {
        return cells(name) + (dimension(name) == 3 ? "³" : "²");
    }

    private static String errors(double ours, double theirs) {
        return String.format(Locale.ROOT, "errors %.2e and %.2e", ours, theirs);
    }

    private static String setups(double ours, RunFigures theirs) {
        return "set-ups " + Timings.digits(ours) + " s and " + Timings.digits(theirs.get("setup")) + " s";
    }

    private static void requireAccuracy(double allowed, double... errors) throws IOException {
        for (double error : errors) {
            if (!(error <= allowed)) {
                throw new IOException("unequal accuracy: an error of " + error + " where " + allowed + " is allowed");
            }
        }
    }

    private void poisson(Table table, String name, double freshTarget, double warmTarget) throws IOException {
        Hypre hypre = Hypre.best(name, cells(name), true);
        RunFigures theirs = hypre.solve(2);
        RunFigures fresh = Programs.fresh(name, grid(name) + EXACT);
        requireAccuracy(hypre.allowedError(), fresh.get("error.u.max"));
        String work = size(name) + " Poisson";
        double solve = fresh.get("seconds.solve");
        double setup = fresh.get("seconds.setup");
        table.add(
                work + ", fresh, beside hypre",
                "s",
                Target.faster(freshTarget),
                solve,
                theirs.get("cold"),
                errors(fresh.get("error.u.max"), theirs.get("error")));
        table.add(
                work + ", fresh, with both set-ups",
                "s",
                Target.faster(3),
                setup + solve,
                theirs.get("setup") + theirs.get("cold"),
                setups(setup, theirs));
        double warm = warm(table, work, hypre, theirs, warmTarget);
        // A pass down and a pass up on each level of a V cycle, and such a cycle on each level of FMG.
        double coarse = Math.scalb(1.0, -dimension(name));
        share(table, work + ", warm", name, warm, (48 + 24 * coarse) / Math.pow(1 - coarse, 2));
    }

    private void variable(Table table, String name) throws IOException {
        Hypre hypre = Hypre.best(name, cells(name), true);
        warm(table, size(name) + " variable coefficients", hypre, hypre.solve(2), 5);
    }

    private double warm(Table table, String work, Hypre hypre, RunFigures theirs, double target) throws IOException {
        RunFigures ours = Programs.warm(hypre.problem(), CORES, grid(hypre.problem()) + EXACT);
        requireAccuracy(hypre.allowedError(), ours.get("error"), theirs.get("error"));
        table.add(
                work + ", warm, beside hypre",
                "s",
                Target.faster(target),
                ours.get("solve"),
                theirs.get("warm"),
                errors(ours.get("error"), theirs.get("error")) + "; " + setups(ours.get("firstSetup"), theirs)
                        + "; reloading " + Timings.digits(ours.get("setup")) + " s; `" + hypre.settings() + "`");
        return ours.get("solve");
    }

    private void hard(Table table, String name) throws IOException {
        int cells = quick ? 128 : 2048;
        Hypre hypre = Hypre.best(name, cells, false);
        RunFigures theirs = hypre.solve(2);
        RunFigures ours = Programs.warm(name, CORES, "grid.cells=" + cells);
        requireAccuracy(1e-6, Math.abs(ours.get("probe") / theirs.get("probe") - 1));
        table.add(
                cells + "² " + name + ", residual down by 1e-8, warm, beside hypre",
                "s",
                Target.faster(1),
                ours.get("solve"),
                theirs.get("warm"),
                setups(ours.get("firstSetup"), theirs) + "; `" + hypre.settings() + "`");
    }

    private void lShape(Table table) throws IOException {
        RunFigures theirs = Programs.run(
                Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"),
                Programs.words("FreeFem++-nw benchmarks/peers/l-shape.edp -v 0 -DSOLVES=" + (quick ? 5 : 13)));
        String keys = "solver.extrapolation=tau adapt.tolerance=" + theirs.get("error");
        double error = Programs.fresh("l-shape", keys + EXACT).get("error.u.max");
        requireAccuracy(theirs.get("error"), error);
        table.add(
                "L-shape, whole process, beside FreeFEM's adaptive P2",
                "s",
                Target.faster(25),
                Programs.fresh("l-shape", keys).wall(),
                theirs.wall(),
                errors(error, theirs.get("error")));
    }

    private void adaptive(Table table) throws IOException {
        RunFigures adaptive = Programs.warmWithSetup("l-shape", "adapt.max-points=" + (quick ? 20_000 : 1_000_000));
        RunFigures uniform = Programs.warmWithSetup("poisson-2d", "grid.cells=" + (quick ? 128 : 1024));
        table.add(
                "a point of the adaptive L-shape beside a uniform grid's, warm, with set-ups",
                "ns",
                Target.within(5),
                nanosPerPoint(adaptive),
                nanosPerPoint(uniform),
                (long) adaptive.get("points") + " and " + (long) uniform.get("points") + " points");
    }

    private static double nanosPerPoint(RunFigures run) {
        return 1e9 * (run.get("setup") + run.get("solve")) / run.get("points");
    }

    private void threads(Table table) throws IOException {
        String name = "poisson-2d";
        table.add(
                size(name) + " Poisson, warm, two threads beside one",
                "s",
                Target.faster(1.7),
                Programs.warm(name, 2, grid(name)).get("solve"),
                Programs.warm(name, 1, grid(name)).get("solve"),
                "");
    }

    private static void start(Table table) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        for (int repeat = 0; repeat < 3; repeat++) {
            double bare = Programs.run(
                            Map.of(), List.of(java, "-cp", Programs.SCRATCH + "/classes", Bare.class.getName()))
                    .wall();
            table.add(
                    "64² Poisson, whole process, beside a bare JVM",
                    "s",
                    Target.within(10),
                    Programs.fresh("poisson-2d", "grid.cells=64").wall(),
                    bare,
                    "");
        }
    }

    /** Returns the bytes an unknown that a process holds beyond those of a 64² solve. */
    private static double bytesEach(int cells) throws IOException {
        double base = Programs.peakBytes("poisson-2d", "grid.cells=64");
        return (Programs.peakBytes("poisson-2d", "grid.cells=" + cells) - base) / Math.pow(cells - 1, 2);
    }

    private void memory(Table table) throws IOException {
        table.add(
                size("poisson-2d") + " Poisson, memory an unknown, beside the limit",
                "B",
                Target.within(1),
                bytesEach(cells("poisson-2d")),
                28,
                "");
    }

    private void flat(Table table, int large) throws IOException {
        int small = quick ? 256 : 1024;
        String sizes = " an unknown, " + large + "² beside " + small + "²";
        table.add("warm time" + sizes, "ns", Target.within(1.25), nanosEach(large), nanosEach(small), "");
        table.add("memory" + sizes, "B", Target.within(1.25), bytesEach(large), bytesEach(small), "");
    }

    private static double nanosEach(int cells) throws IOException {
        return 1e9 * Programs.warm("poisson-2d", CORES, "grid.cells=" + cells).get("solve") / Math.pow(cells - 1, 2);
    }

    private void plugin(Table table) throws IOException {
        String name = "poisson-2d";
        RunFigures outside = Programs.warm(name, CORES, grid(name) + EXACT + " discretization=five-point");
        RunFigures bundled = Programs.warm(name, CORES, grid(name) + EXACT + " discretization=central");
        requireAccuracy(1.01 * bundled.get("error"), outside.get("error"));
        table.add(
                size(name) + " Poisson, warm, the outside `five-point` beside `central`",
                "s",
                Target.within(1.1),
                outside.get("solve"),
                bundled.get("solve"),
                errors(outside.get("error"), bundled.get("error")));
    }

    private void rotated(Table table) throws IOException {
        int most = quick ? 60_000 : 1_000_000;
        String square = "adapt.patches=square adapt.max-points=" + most;
        String rotated = "adapt.patches=rotated adapt.max-points=";
        if (rotatedPoints == 0) {
            squareError = Programs.fresh("layer", square + EXACT).get("error.u.max");
            rotatedPoints = quick ? 15_000 : 31_250;
            while (rotatedPoints < most
                    && Programs.fresh("layer", rotated + rotatedPoints + EXACT).get("error.u.max") > squareError) {
                rotatedPoints *= 2;
            }
        }
        double error = Programs.fresh("layer", rotated + rotatedPoints + EXACT).get("error.u.max");
        requireAccuracy(squareError, error);
        RunFigures ours = Programs.fresh("layer", rotated + rotatedPoints);
        RunFigures theirs = Programs.fresh("layer", square);
        table.add(
                "oblique layer, whole process, rotated beside square patches",
                "s",
                Target.faster(1),
                ours.wall(),
                theirs.wall(),
                errors(error, squareError) + "; " + (long) ours.get("points") + " and " + (long) theirs.get("points")
                        + " points");
    }

    private void kernels(Table table, String name) throws IOException {
        RunFigures seconds = Programs.inLauncher(KernelBenchmark.class, name + " " + cells(name));
        double coarse = Math.scalb(1.0, -dimension(name));
        share(table, size(name) + " sweep", name, seconds.get("sweep"), 24);
        share(table, size(name) + " two sweeps, residual and restriction", name, seconds.get("down"), 24 + 16 * coarse);
        share(table, size(name) + " prolongation and sweep", name, seconds.get("up"), 24 + 8 * coarse);
    }

    private void share(Table table, String work, String name, double seconds, double bytesEach) {
        double streaming = bytesEach * Math.pow(cells(name) - 1, dimension(name)) / bandwidth;
        table.add(
                work + ": share of the bandwidth",
                "ms",
                Target.SHARE,
                1e3 * seconds,
                1e3 * streaming,
                Timings.digits(bytesEach) + " B an unknown");
    }
}
