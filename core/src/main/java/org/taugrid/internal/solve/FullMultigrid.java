package org.taugrid.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.multigrid.Coarsener;
import org.taugrid.internal.multigrid.Hierarchy;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Status;

/**
 * Solves on a uniform grid by full multigrid (Guide ch. 7): up a ladder of ever finer grids, each started from the cubic
 * interpolation of the solution before it. Those solutions are the twins that the error is estimated from. With another
 * {@code solver.start} the ladder has one rung.
 */
public final class FullMultigrid implements Driver {
    /** A rung with under this share of the last one's points costs nothing to speak of. */
    private static final double CHEAP = 1.0 / 200;

    private static final long SEED = 1984;

    private final Lattice lattice;
    private final String start;
    private final List<Hierarchy> ladder = new ArrayList<>();
    /** For each rung, where it holds corrections once its own solution has become a twin. */
    private final List<double[]> rooms = new ArrayList<>();

    private Job job;
    private Job.@Nullable Plan plan;
    private boolean used;

    FullMultigrid(Job job) {
        this(job, job.lattice(), job.settings().get(SolverKeys.START));
    }

    private FullMultigrid(Job job, Lattice lattice, String start) {
        this.job = job;
        this.lattice = lattice;
        this.start = start;
        Memory.require(job, lattice);
    }

    /** Returns whether the set-up can serve another source. */
    boolean isReusable() {
        return plan != null
                && !plan.root().isNonlinear()
                && !ladder.get(0).isDoublyDiscretized()
                && ladder.stream().noneMatch(Hierarchy::correctsDefect);
    }

    /** Takes a problem that differs from the last in its source alone. */
    void changeSource(Job next) {
        job = next;
    }

    @Override
    public Result solve(SolveLog log) {
        job.expect(lattice.pointCount());
        Job.Plan chosen = plan != null ? plan : setUp();
        load();
        double scale = ladder.get(0).isFloating() ? Compatibility.scale(chosen.root()) : 0;
        log.beginSolving();
        Convergence convergence = job.convergence(log, chosen.strategy());
        RichardsonSequence twins = new RichardsonSequence(job);
        List<Double> excesses = new ArrayList<>();
        for (int rung = ladder.size() - 1; ; rung--) {
            Hierarchy hierarchy = ladder.get(rung);
            boolean cheap = hierarchy.top().grid().size() < CHEAP * lattice.pointCount();
            CompositeField view = job.view(hierarchy);
            Runnable recentring = job.recentring(hierarchy);
            if (twins.isEmpty()) {
                guess(hierarchy.top());
            } else {
                interpolate(twins.forecast(), hierarchy.top());
            }
            boolean inherits =
                    rung + 1 < ladder.size() && ladder.get(rung + 1).top().hasHotSpots();
            if (chosen.strategy().relaxesLocally()
                    && !twins.isEmpty()
                    && (inherits || hierarchy.top().grid().size() < 1500)) {
                hierarchy.top().lookForHotSpots();
            }
            hierarchy.touch();
            DoubleUnaryOperator error =
                    range -> twins.canJudge() ? twins.allowedError(view) : typicalError(view, range);
            StopReason stop = convergence.run(hierarchy, new Convergence.Aim(error, rung == 0, cheap, recentring));
            boolean last = rung == 0 || stop.status() == Status.DIVERGED || log.isCancelled();
            twins.add(view, stop.status().isSuccess());
            if (!last) {
                hierarchy.top().moveTo(rooms.get(rung));
            }
            excesses.add(0, hierarchy.top().excess());
            if (rung == 0 && stop.status().isSuccess() && hierarchy.isFloating()) {
                judgeCompatibility(log, excesses, scale, view);
            }
            RichardsonSequence.Best best = twins.best(last ? log : log.aside());
            log.stepFinished(hierarchy, best.solution(), OptionalDouble.empty(), best.estimate());
            if (last) {
                boolean cut = rung > 0 && stop.status() != Status.DIVERGED;
                return new Result(best.solution(), cut ? stop.because(Status.LIMIT, "the solve was cancelled") : stop);
            }
        }
    }

    private Job.Plan setUp() {
        Job.Plan chosen = job.plan(Job.checkedGrid(job.factory(), lattice), false);
        Memory.require(job, lattice, chosen.strategy(), chosen.root().isFloating());
        MgLevel top = chosen.root();
        chosen.coarsener().coarsen(top);
        while (top != null) {
            rooms.add(new double[ladder.isEmpty() ? 0 : top.grid().size()]);
            ladder.add(new Hierarchy(top, chosen.strategy().cycle()));
            top = start.equals("fmg") ? rungBelow(top, chosen) : null;
        }
        plan = chosen;
        return chosen;
    }

    /** Returns the problem on half the cells: the cycle's own coarse grid if that is it, and else a new one. */
    private @Nullable MgLevel rungBelow(MgLevel top, Job.Plan chosen) {
        Lattice fine = top.grid().lattice();
        Lattice half = fine.coarsened(axis -> fine.cells(axis) > 2);
        MgLevel coarser = top.coarser();
        if (half.hasCellsOf(fine) || (coarser == null && ladder.size() >= 4)) {
            return null;
        }
        if (coarser != null
                && coarser.isDiscretized()
                && coarser.grid().lattice().hasCellsOf(half)) {
            return coarser;
        }
        Grid grid = chosen.factory().grid(half);
        if (!Coarsener.isFaithful(grid, top.grid()) || (top.isNonlinear() && coarser == null)) {
            return null;
        }
        MgLevel tier = chosen.factory().create(grid, false);
        chosen.coarsener().coarsen(tier);
        return tier.isFloating() == top.isFloating() ? tier : null;
    }

    private void load() {
        Discretizer source = job.discretizer();
        boolean again = used;
        used = true; // even if the source turns out to have no value
        for (Hierarchy hierarchy : ladder) {
            if (again) {
                hierarchy.top().renew(source);
            } else {
                hierarchy.top().load();
            }
        }
    }

    private void guess(MgLevel tier) {
        Grid grid = tier.grid();
        double[] u = tier.solution();
        SplittableRandom random = new SplittableRandom(SEED);
        for (int id = 0; id < grid.runCount() && !start.equals("fmg"); id++) {
            Run run = grid.run(id);
            for (int point = run.start; point < run.start + run.length; point++) {
                u[point] = start.equals("zero") ? 0 : random.nextDouble(-1, 1);
            }
        }
    }

    private void interpolate(CompositeField coarse, MgLevel tier) {
        int order = job.extrapolates() || job.errorRatio() > 4 ? 6 : 4;
        Interpolation interpolation = new Interpolation(coarse.top().grid(), tier.grid(), order, job.workers());
        double[] from = coarse.top().values();
        double[] to = tier.solution();
        tier.queue((first, end, worker) -> interpolation.spans(from, to, first, end, worker));
    }

    /** With no twin to tell, assumes a hundredth of the error of the smoothest solution with the same range. */
    private double typicalError(CompositeField view, double range) {
        Lattice own = view.top().grid().lattice();
        long cells = Math.max(own.cells(0), Math.max(own.cells(1), own.cells(2)));
        return 0.01 * range / Math.pow(job.errorRatio(), Math.log((double) cells) / Math.log(2));
    }

    private void judgeCompatibility(SolveLog log, List<Double> excesses, double scale, CompositeField view) {
        if (excesses.size() >= 3) {
            Compatibility.judge(job, log, excesses, scale, view.integral(Expression.of(1)));
        } else if (!start.equals("fmg") || lattice.pointCount() < 1e5) {
            // Too few grids to judge by: a solve on the side has more.
            new FullMultigrid(job, start.equals("fmg") ? lattice.refined(1) : lattice, "fmg").solve(log.aside());
        } else {
            log.warn("a constant " + StopReason.figure(excesses.get(0)) + " was taken from the source to make it"
                    + " compatible with the boundary flux; no coarser grid fits the walls to judge it by");
        }
    }
}
