package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.estimate.Richardson;
import org.taugrid.internal.estimate.TwinDifference;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.operator.block.BlockProblem;
import org.taugrid.internal.operator.block.Fields;
import org.taugrid.internal.operator.block.SystemLevel;
import org.taugrid.internal.operator.block.SystemTree;
import org.taugrid.problem.InputException;
import org.taugrid.solution.Status;

/**
 * Solves a system by full multigrid. The smallest grids are solved by Newton's method with continuation; each solution
 * starts the next finer grid, and is the twin that its error is estimated from.
 */
public final class SystemMultigrid implements Driver {
    /** With fewer cells the equations may have no solution. A grid this narrow is cheap to solve, however long. */
    private static final int FEWEST_CELLS = 7;

    private static final double UNLIKE = 0.15;
    private static final double CHEAP = 1.0 / 200;
    private static final long SEED = 1984;

    private final Job job;
    private final BlockProblem model;
    private final SystemStrategy strategy;

    /**
     * The solution on a whole grid.
     *
     * @param solutions the solution and those on ever coarser grids
     */
    public record Climb(SystemLevel level, SystemTree tree, List<Fields> solutions, StopReason stop) {}

    public SystemMultigrid(Job job) {
        this.job = job;
        model = new BlockProblem(job.system().orElseThrow(), job.problem(), job.workers(), job.work());
        strategy = job.systemStrategy();
        Memory.require(job, job.lattice());
        if (Math.min(job.lattice().cells(0), job.lattice().cells(1)) < 4) {
            throw job.settings().refusal(SolverKeys.CELLS.name(), "a system needs at least 4 cells along each axis");
        }
    }

    @Override
    public Result solve(SolveLog log) {
        Climb climb = climb(job.lattice(), log, log);
        return new Result(climb.solutions.get(0), climb.stop);
    }

    /** Solves on a whole grid, telling one journal of its cycles and another of its steps. */
    public Climb climb(Lattice lattice, SolveLog log, SolveLog steps) {
        List<SystemLevel> ladder = ladder(lattice);
        log.beginSolving();
        Convergence convergence = convergence(log);
        boolean fmg = job.settings().get(SolverKeys.START).equals("fmg");
        List<Fields> solutions = new ArrayList<>();
        List<Map<String, Double>> excesses = new ArrayList<>();
        boolean converged = true;
        for (int rung = 0; ; rung++) {
            SystemLevel level = ladder.get(rung);
            boolean isFinal = rung == ladder.size() - 1;
            if (rung == 0) {
                level.guess();
            } else {
                level.restOn(ladder.get(rung - 1), isSmall(level) || (fmg && solutions.isEmpty()));
            }
            if (!fmg && !isFinal) {
                continue;
            }
            boolean started = start(level, fmg, !solutions.isEmpty(), rung == 0);
            // A grid may be too coarse to have a solution; the next is then solved directly, if it is small enough.
            if (!started && !isFinal && (isSmall(ladder.get(rung + 1)) || mayBecomeCoarsest(ladder.get(rung + 1)))) {
                becomeCoarsest(ladder.get(rung + 1));
                solutions.clear();
                excesses.clear();
                continue;
            }
            SystemTree tree = tree(List.of(level));
            boolean cheap = level.grid().size() < CHEAP * lattice.pointCount();
            Fields twin = solutions.isEmpty() || !converged ? null : solutions.get(0);
            StopReason stop = cycleOrSolve(convergence, level, tree, twin, isFinal, cheap);
            if (!isFinal && twin != null && mayBecomeCoarsest(level) && differ(tree.view(), twin)) {
                becomeCoarsest(level);
            }
            boolean last = isFinal || stop.status() == Status.DIVERGED || log.isCancelled();
            if (twin == null && !solutions.isEmpty()) {
                solutions.clear();
                if (isFinal && stop.status().isSuccess()) {
                    log.warn(RichardsonSequence.NO_ESTIMATE);
                }
            }
            converged = stop.status().isSuccess();
            solutions.add(0, tree.view().copy());
            excesses.add(0, tree.excesses());
            if (isFinal && stop.status().isSuccess()) {
                FluxBalance.judge(job, excesses, solutions.get(0), log);
            }
            steps.stepFinished(
                    tree,
                    solutions.get(0),
                    OptionalDouble.empty(),
                    converged ? estimate(solutions) : OptionalDouble.empty());
            if (last) {
                boolean cut = !isFinal && stop.status() != Status.DIVERGED;
                return new Climb(
                        level, tree, solutions, cut ? stop.because(Status.LIMIT, "the solve was cancelled") : stop);
            }
        }
    }

    /** Cycles on a rung of the ladder; a small one on which that disappoints is solved directly instead. */
    private StopReason cycleOrSolve(
            Convergence convergence,
            SystemLevel level,
            SystemTree tree,
            @Nullable Fields twin,
            boolean isFinal,
            boolean cheap) {
        try {
            return cycle(convergence, tree, twin, isFinal, cheap);
        } catch (Disappointment disappointment) {
            if (twin == null || level.coarser() == null || !mayBecomeCoarsest(level)) {
                throw disappointment;
            }
            becomeCoarsest(level);
            start(level, true, true, false);
            return cycle(convergence, tree, twin, isFinal, cheap);
        }
    }

    private boolean mayBecomeCoarsest(SystemLevel level) {
        return level.grid().size() * model.fieldCount() <= SystemStrategy.MODEST
                && !job.settings().isChosen(SolverKeys.COARSEST.name());
    }

    private void becomeCoarsest(SystemLevel level) {
        level.becomeCoarsest();
        int unknowns = Math.max(strategy.coarsest(), level.grid().size() * model.fieldCount());
        job.settings().resolve(SolverKeys.COARSEST.name(), Integer.toString(unknowns));
    }

    /** Returns whether a twin is too unlike a solution for its grid to give useful corrections. */
    private static boolean differ(Fields solution, Fields twin) {
        boolean differ = false;
        for (int c = 0; c < solution.fields().size(); c++) {
            CompositeField field = solution.components().get(c);
            double size = Math.sqrt(Arrays.stream(field.top().values())
                    .map(q -> q * q)
                    .average()
                    .orElse(0));
            differ |= new TwinDifference(field, twin.components().get(c)).rms() > UNLIKE * size;
        }
        return differ;
    }

    /** Returns the levels, the smallest first. */
    private List<SystemLevel> ladder(Lattice finest) {
        List<SystemLevel> ladder = new ArrayList<>(List.of(level(finest, finest.allCells())));
        ladder.get(0).requireAllPartsUsed();
        while (true) {
            Lattice fine = ladder.get(0).grid().lattice();
            Lattice half = fine.coarsened(axis -> true);
            if (Math.min(half.cells(0), half.cells(1)) < FEWEST_CELLS) {
                return ladder;
            }
            SystemLevel coarser = level(half, half.allCells());
            if (!ladder.get(0).isShownBy(coarser)) {
                if (fine.pointCount() > 10_000) {
                    throw new InputException(
                            "boundary",
                            "a part is too short to be seen on the " + half + " grid, which the cycles need");
                }
                return ladder;
            }
            ladder.add(0, coarser);
        }
    }

    private boolean isSmall(SystemLevel level) {
        return level.grid().size() * model.fieldCount() <= strategy.coarsest();
    }

    /** Returns false if a level that is solved directly has defeated Newton's method. */
    private boolean start(SystemLevel level, boolean fmg, boolean hasTwin, boolean isGuessed) {
        if (!fmg) {
            SplittableRandom random = new SplittableRandom(SEED);
            boolean zero = job.settings().get(SolverKeys.START).equals("zero");
            level.start(() -> zero ? 0 : random.nextDouble(-1, 1));
            return true;
        }
        if (hasTwin) {
            level.interpolate();
            if (level.coarser() != null || level.solveFromAfar()) {
                return true;
            }
        }
        if (!isGuessed) {
            level.guess();
        }
        return level.solveFromAfar() || level.solveByContinuation();
    }

    public SystemLevel level(Lattice lattice, Region cells) {
        return new SystemLevel(model, model.grid(lattice, cells), strategy.boundaryLines());
    }

    public SystemTree tree(List<SystemLevel> levels) {
        return new SystemTree(levels, strategy.cycle());
    }

    public Convergence convergence(SolveLog log) {
        return new Convergence(log, strategy, Convergence.Limits.of(job.settings(), 0));
    }

    /** Cycles until there is a reason to stop; the twin, if there is one, tells how large the discretization error is. */
    public StopReason cycle(
            Convergence convergence, SystemTree tree, @Nullable Fields twin, boolean isFinal, boolean cheap) {
        Fields view = tree.view();
        Drift drift = new Drift(view);
        DoubleUnaryOperator error = range -> {
            if (twin == null) {
                return 0.01 * range / (double) tree.points();
            }
            // Fields have their own units, so each is held to its own error, and the one furthest from it decides.
            double least = Double.POSITIVE_INFINITY;
            for (int c = 0; c < model.fieldCount(); c++) {
                double own = new TwinDifference(
                                view.components().get(c), twin.components().get(c))
                        .rms();
                least = drift.share(c) > 0 ? Math.min(least, own / drift.share(c)) : least;
            }
            return least / (job.errorRatio() - 1);
        };
        return convergence.run(tree, () -> drift, new Convergence.Aim(error, isFinal, cheap, tree::recentre));
    }

    /** Returns the largest of the fields' estimated errors, given a solution and its twins. */
    public OptionalDouble estimate(List<Fields> solutions) {
        return IntStream.range(0, solutions.size() < 2 ? 0 : model.fieldCount())
                .mapToObj(c ->
                        solutions.stream().map(each -> each.components().get(c)).toList())
                .mapToDouble(twins -> new Richardson(twins, job.errorRatio()).estimate(job.norm()))
                .max();
    }
}
