package org.taugrid.adaptivity.internal.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.mesh.MeshPlan;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Tree;
import org.taugrid.internal.multigrid.Hierarchy;
import org.taugrid.internal.multigrid.HierarchyBuilder;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.solve.Compatibility;
import org.taugrid.internal.solve.Convergence;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.ProblemTraits;
import org.taugrid.internal.solve.RichardsonSequence;
import org.taugrid.internal.solve.SolveLog;
import org.taugrid.internal.solve.StopReason;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.problem.Expression;

/**
 * Solves on a refinement by full multigrid over whole trees: first with every mesh size four times as large, then
 * twice, and then as asked. Each solution starts the next, and the twins give τ, the error estimate and the extrapolation
 * for a third more work in 2D.
 */
public final class TreeSolver {
    private static final int TWINS = 2;

    /** The estimate compares solutions, so their algebraic errors must be smaller than a lone one's may be. */
    private static final double CARE = 0.5;

    /** Where rotated patches overlap, the slowest errors are local and hardly show in a mean. */
    private static final double CARE_WITH_OVERLAPS = 0.03;

    private static final double ROUGHEST = 200;

    /** Grids this small cost nothing to speak of. */
    private static final int CHEAP_POINTS = 3000;

    private final Job job;
    private final PatchFactory patches;
    private final Job.Plan plan;
    private final SolveLog log;

    /**
     * A refinement's solutions.
     *
     * @param twin the tree with twice the mesh sizes
     * @param solutions the solution and its twins, finest first
     */
    public record Solved(
            MeshPlan mesh,
            Hierarchy tree,
            Hierarchy twin,
            List<CompositeField> solutions,
            RichardsonSequence.Best best,
            StopReason stop,
            List<String> warnings) {
        /** Returns the solution that is not extrapolated. */
        public CompositeField plain() {
            return solutions.get(0);
        }
    }

    public TreeSolver(PatchFactory patches, SolveLog log) {
        this.patches = patches;
        job = patches.job();
        plan = patches.plan();
        this.log = log;
    }

    public Solved solve(MeshPlan mesh, @Nullable CompositeField last) {
        job.expect(mesh.points());
        SolveLog side = log.aside();
        boolean overlaps = mesh.strips().size() > 1
                || (!mesh.strips().isEmpty()
                        && mesh.squares().top() > mesh.strips().get(0).level());
        Convergence convergence =
                job.convergence(log, overlaps ? plan.strategy().forOverlaps() : plan.strategy());
        double care = overlaps ? CARE_WITH_OVERLAPS : CARE;
        RichardsonSequence twins = new RichardsonSequence(job);
        List<CompositeField> solutions = new ArrayList<>();
        List<Hierarchy> trees = new ArrayList<>();
        List<Double> excesses = new ArrayList<>();
        double scale = 0;
        StopReason failure = null;
        for (int coarsenings = TWINS; ; coarsenings--) {
            Hierarchy tree = build(mesh, coarsenings, twins.isEmpty() ? null : twins.forecast(), last);
            scale = tree.isFloating()
                    ? Math.max(scale, Compatibility.scale(tree.tiers().get(0)))
                    : 0;
            CompositeField view = job.view(tree);
            double points = (double) tree.points();
            // Twins that do not resolve the solution differ by far more than its error, so their word has a ceiling.
            DoubleUnaryOperator error = range -> care
                    * (!twins.canJudge()
                            ? typicalError(points, range)
                            : Math.min(ROUGHEST * typicalError(points, range), twins.allowedError(view)));
            StopReason stop = convergence.run(
                    tree, new Convergence.Aim(error, coarsenings == 0, points < CHEAP_POINTS, job.recentring(tree)));
            tree.settle();
            // A twin that has not converged spoils the estimate and τ, whatever becomes of the solution.
            failure = stop.status().isSuccess() ? failure : stop;
            twins.add(view, stop.status().isSuccess());
            solutions.add(0, view);
            trees.add(0, tree);
            excesses.add(0, tree.top().excess());
            if (coarsenings == 0) {
                if (tree.isFloating() && stop.status().isSuccess()) {
                    Compatibility.judge(job, side, excesses, scale, view.integral(Expression.of(1)));
                }
                RichardsonSequence.Best best =
                        failure == null ? twins.best(side) : new RichardsonSequence.Best(view, OptionalDouble.empty());
                return new Solved(
                        mesh,
                        tree,
                        trees.get(1),
                        solutions,
                        best,
                        failure != null && stop.status().isSuccess()
                                ? stop.because(
                                        failure.status(), "the error cannot be estimated, since " + failure.reason())
                                : stop,
                        side.warnings());
            }
        }
    }

    /** With no twin to tell, assumes a small part of the error of a smooth solution on as many points. */
    private double typicalError(double points, double range) {
        double order = Math.log(job.errorRatio()) / Math.log(2);
        double error = 0.1 * Math.pow(points, -order / job.problem().domain().dimension());
        return range * error * (job.extrapolates() ? 1e-2 : 1);
    }

    /** Solves once, on a refinement coarsened twice, with no twins. */
    public CompositeField solveRoughly(MeshPlan mesh) {
        Hierarchy tree = build(mesh, TWINS, null, null);
        job.convergence(log.aside(), plan.strategy().lastResort())
                .run(tree, new Convergence.Aim(range -> 1e-3 * range, false, true, () -> {}));
        tree.settle();
        return job.view(tree);
    }

    private Hierarchy build(
            MeshPlan mesh, int coarsenings, @Nullable CompositeField twin, @Nullable CompositeField last) {
        Tree grids = patches.tree(mesh, coarsenings);
        double[][] starts = new double[grids.size()][];
        if (twin != null) {
            job.workers()
                    .forEachLarge(
                            starts.length,
                            node -> grids.grid(node).size(),
                            node -> starts[node] = carried(twin.sheets().get(node), grids.grid(node)));
        }
        List<MgLevel> tiers = new ArrayList<>();
        for (int node = 0; node < grids.size(); node++) {
            Grid grid = grids.grid(node);
            MgLevel parent = node == 0 ? null : tiers.get(grids.parent(node));
            double[] start = twin != null ? starts[node] : recalled(grid, parent, last);
            tiers.add(patches.tier(grid, start, coarsenings == 1));
        }
        plan.coarsener().coarsen(tiers.get(0));
        Hierarchy tree = HierarchyBuilder.link(
                grids, tiers, plan.strategy().method(), plan.strategy().cycle(), fluxes());
        for (MgLevel tier : tiers) {
            tier.load();
            if (plan.strategy().relaxesLocally()) {
                tier.lookForHotSpots();
            }
        }
        tree.settle();
        return tree;
    }

    private HierarchyBuilder.Fluxes fluxes() {
        if (!job.problem().pointSources().isEmpty() && ProblemTraits.isStill(job.problem())) {
            return HierarchyBuilder.Fluxes.CONSERVED;
        }
        // Extrapolation removes the flux's error along with the others of second order.
        return job.errorRatio() == 4 && !job.extrapolates()
                ? HierarchyBuilder.Fluxes.BALANCED
                : HierarchyBuilder.Fluxes.LEFT;
    }

    private double[] carried(LevelField from, Grid to) {
        int order = job.extrapolates() || job.errorRatio() > 4 ? 6 : 4;
        return Interpolation.carried(from.grid(), from.values(), to, order, job.workers());
    }

    private static double[] sampled(Grid grid, @Nullable CompositeField last) {
        double[] values = new double[grid.size()];
        Lattice lattice = grid.lattice();
        Arrays.fill(values, grid.meanBoundaryValue());
        if (last != null) {
            grid.points(point -> grid.kind(point).hasValue())
                    .forEach((i, j, k) -> values[grid.layout().number(i, j, k)] =
                            last.at(lattice.frame().toWorld(lattice.position(i, j, k))));
        }
        return values;
    }

    /** Returns the last step's solution where that had such a grid or a finer root, and the parent's elsewhere. */
    private double[] recalled(Grid grid, @Nullable MgLevel parent, @Nullable CompositeField last) {
        LevelField root = last == null ? null : last.sheets().get(0);
        double[] values;
        if (parent != null
                && (!grid.lattice().hasCellsOf(parent.grid().lattice().refined(1))
                        || !grid.lattice().frame().isUpright())) {
            return sampled(grid, last);
        }
        if (root != null && (parent == null || root.grid().lattice().nests(grid.lattice()))) {
            values = carried(root, grid);
        } else if (parent != null) {
            values = carried(new LevelField(parent.grid(), parent.solution(), List.of()), grid);
        } else {
            values = new double[grid.size()];
            Arrays.fill(values, grid.meanBoundaryValue());
        }
        for (LevelField sheet : last == null ? List.<LevelField>of() : last.sheets()) {
            sheet.copyTo(grid, values);
        }
        return values;
    }
}
