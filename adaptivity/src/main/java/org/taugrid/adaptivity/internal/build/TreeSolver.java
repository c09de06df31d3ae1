package org.taugrid.adaptivity.internal.build;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.adaptivity.internal.mesh.MeshPlan;
import org.taugrid.internal.estimate.RichardsonSequence;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.iterate.Convergence;
import org.taugrid.internal.iterate.SolveLog;
import org.taugrid.internal.iterate.StopReason;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.job.ProblemTraits;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Tree;
import org.taugrid.internal.multigrid.Coarsener;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.multigrid.MultigridOptions;
import org.taugrid.internal.multigrid.amr.Hierarchy;
import org.taugrid.internal.multigrid.amr.HierarchyBuilder;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.solve.Compatibility;
import org.taugrid.internal.strategy.Plan;
import org.taugrid.internal.strategy.Planner;

/**
 * Solves on planned trees by full multigrid over whole trees: first with every mesh size four times as large, then twice,
 * and then as asked. Each solution starts the next, and the twins give τ, the error estimate and the extrapolation. In 2D
 * they add a third to the work, and more to the time, since each has its own set-up.
 */
public final class TreeSolver {
    private static final int TWINS = 2;

    /** The estimate compares solutions, so their algebraic errors must be smaller than a lone one's may be. */
    private static final double CARE = 0.5;

    /** Where rotated patches overlap, the slowest errors are local and hardly show in a mean. */
    private static final double CARE_WITH_OVERLAPS = 0.03;

    /** Cycles aim at min(the twins' difference, this × {@link #typicalError}), since twins that miss a feature differ by too much. */
    private static final double ROUGHEST = 200;

    /** Grids this small cost nothing to speak of. */
    private static final int CHEAP_POINTS = 3000;

    private final Job job;
    private final PatchFactory patches;
    private final Planner planner;
    private final Plan plan;
    private final SolveLog log;
    private final RootSearch search;

    /** The last step's solution, not extrapolated. */
    private @Nullable CompositeField last;

    /**
     * A mesh's solutions.
     *
     * @param twin the tree with twice the mesh sizes
     */
    public record Solved(
            MeshPlan mesh,
            Hierarchy tree,
            Hierarchy twin,
            RichardsonSequence.Best best,
            StopReason stop,
            List<String> warnings) {
        /** Returns the solution and its twins, finest first. */
        public List<CompositeField> solutions() {
            return best.sequence();
        }

        /** Returns the solution that is not extrapolated. */
        public CompositeField plain() {
            return solutions().get(0);
        }
    }

    public TreeSolver(PatchFactory patches, Planner planner, SolveLog log, RootSearch search) {
        this.patches = patches;
        this.planner = planner;
        this.log = log;
        this.search = search;
        job = patches.job();
        plan = patches.plan();
    }

    public Solved solve(MeshPlan mesh) {
        planner.warmUp(mesh.points());
        boolean twoTwins = search.hasTwoTwins(mesh.parts().get(0).lattice(), plan.strategy());
        last = last != null ? last : search.solution();
        boolean overlaps = mesh.strips().size() > 1
                || (!mesh.strips().isEmpty()
                        && mesh.squares().top() > mesh.strips().get(0).level());
        Convergence convergence =
                new Convergence(log, overlaps ? plan.strategy().forOverlaps() : plan.strategy(), job.settings(), 0);
        double care = overlaps ? CARE_WITH_OVERLAPS : CARE;
        RichardsonSequence twins = new RichardsonSequence(job);
        Compatibility compatibility = new Compatibility(job);
        Hierarchy twin = null;
        StopReason failure = null;
        for (int coarsenings = twoTwins ? TWINS : 1; ; coarsenings--) {
            Hierarchy tree = build(mesh, coarsenings, twins.isEmpty() ? null : twins.forecast());
            compatibility.measure(tree.root().operator);
            CompositeField view = tree.view(plan.factory().outline());
            double points = (double) tree.points();
            Convergence.DiscretizationError error = (field, range) -> care
                    * (twins.canJudge()
                            ? Math.min(ROUGHEST * typicalError(points, range), twins.allowedError(view, field))
                            : typicalError(points, range));
            StopReason stop = convergence.run(
                    tree, new Convergence.Aim(error, coarsenings == 0, CHEAP_POINTS), tree.recentring(view));
            if (!stop.asksForRetry()) {
                tree.settle();
            }
            // A twin that has not converged spoils the estimate and τ, whatever becomes of the solution.
            if (failure != null && stop.isSuccess()) {
                stop = stop.because(failure.status(), "the error cannot be estimated, since " + failure.reason());
            } else if (!stop.isSuccess()) {
                failure = stop;
            }
            twins.add(view, stop.isSuccess());
            compatibility.add(tree.top());
            if (coarsenings == 0 || stop.asksForRetry()) {
                SolveLog side = log.aside();
                if (stop.isSuccess()) {
                    compatibility.judge(view, side); // this needs two twins; with one, RootSearch has judged the data
                }
                RichardsonSequence.Best best = twins.best();
                best.warnings().forEach(side::warn);
                last = view;
                return new Solved(mesh, tree, twin != null ? twin : tree, best, stop, side.warnings());
            }
            twin = tree;
        }
    }

    /** With no twin to tell, assumes a small part of the error of a smooth solution on as many points. */
    private double typicalError(double points, double range) {
        double order = Math.log(job.errorRatio()) / Math.log(2);
        double error = 0.1 * Math.pow(points, -order / job.problem().domain().dimension());
        return range * error * (job.extrapolates() ? 1e-2 : 1);
    }

    /** Solves once, on a mesh coarsened twice, with no twins. */
    public CompositeField solveRoughly(MeshPlan mesh) {
        Hierarchy tree = build(mesh, TWINS, null);
        new Convergence(log.aside(), plan.strategy().lastResort(), job.settings(), 0)
                .run(
                        tree,
                        new Convergence.Aim((field, range) -> 1e-3 * range, false, Double.POSITIVE_INFINITY),
                        () -> {});
        tree.settle();
        return tree.view(plan.factory().outline());
    }

    private Hierarchy build(MeshPlan mesh, int coarsenings, @Nullable CompositeField twin) {
        Tree grids = patches.tree(mesh, coarsenings);
        double[][][] starts = new double[grids.size()][][];
        if (twin != null) {
            job.workers()
                    .forEachLarge(
                            starts.length,
                            node -> grids.grid(node).size(),
                            node -> starts[node] = carried(twin.levels().get(node), grids.grid(node)));
        }
        List<MgLevel> levels = new ArrayList<>();
        for (int node = 0; node < grids.size(); node++) {
            Grid grid = grids.grid(node);
            double[][] start = twin != null
                    ? starts[node]
                    : recalled(grid, node == 0 ? null : levels.get(grids.parent(node)).operator);
            levels.add(new MgLevel(patches.operator(grid, start, coarsenings == 1)));
        }
        MultigridOptions options = plan.strategy().options();
        new Coarsener(plan.factory(), options.withCoarsest(Math.max(options.coarsest(), search.coarsestUnknowns())))
                .coarsen(levels.get(0));
        Hierarchy tree =
                HierarchyBuilder.link(grids, levels, options, plan.strategy().cycle(), fluxes());
        for (LevelOperator operator : tree.operators()) {
            operator.load();
            if (plan.strategy().relaxesLocally()) {
                operator.lookForHotSpots();
            }
        }
        if (tree.depth() == 1) {
            tree.top().solveFromAfar(true);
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
                : HierarchyBuilder.Fluxes.UNCORRECTED;
    }

    private double[][] carried(LevelField from, Grid to) {
        return from.carriedTo(to, job.interpolationOrder(), job.workers());
    }

    /** Returns the last step's solution where that had such a grid or a finer root, and the parent's elsewhere. */
    private double[][] recalled(Grid grid, @Nullable LevelOperator parent) {
        Lattice lattice = grid.lattice();
        CompositeField known = last;
        boolean square = parent == null
                || (lattice.hasCellsOf(parent.grid.lattice().refined(1))
                        && lattice.frame().isUpright());
        double[][] values;
        if (square
                && known != null
                && (parent == null || known.tree().grid(0).lattice().nests(lattice))) {
            values = carried(known.levels().get(0), grid);
        } else if (square && parent != null) {
            values = carried(new LevelField(parent.grid, parent.u, List.of()), grid);
        } else {
            values = patches.guess(grid);
        }
        if (known != null && square) {
            known.levels().forEach(each -> each.copyTo(grid, values));
        } else if (known != null) {
            grid.points(point -> grid.kind(point).hasValue()).forEach((i, j, k) -> {
                double[] here = known.at(lattice.frame().toWorld(lattice.position(i, j, k)));
                IntStream.range(0, here.length)
                        .forEach(field -> values[field][grid.layout().number(i, j, k)] = here[field]);
            });
        }
        return values;
    }
}
