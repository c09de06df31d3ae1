package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.cycle.Grafting;
import org.taugrid.internal.cycle.Hierarchy;
import org.taugrid.internal.cycle.Tier;
import org.taugrid.internal.field.Composite;
import org.taugrid.internal.field.Richardson;
import org.taugrid.internal.field.Sheet;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Tree;
import org.taugrid.internal.solve.Compatibility;
import org.taugrid.internal.solve.Convergence;
import org.taugrid.internal.solve.Job;
import org.taugrid.internal.solve.Journal;
import org.taugrid.internal.solve.Needs;
import org.taugrid.internal.solve.Twins;
import org.taugrid.internal.solve.Verdict;
import org.taugrid.problem.Expression;

/**
 * Solves on a refinement by full multigrid over whole trees: first with every mesh size four times as large, then
 * twice, and then as asked. Each solution starts the next, and the twins give τ, the error estimate and the extrapolation
 * for a third more work in 2D.
 */
final class TreeSolver {
    private static final int TWINS = 2;

    /** The estimate compares solutions, so their algebraic errors must be smaller than a lone one's may be. */
    private static final double CARE = 0.5;

    /** Where rotated patches overlap, the slowest errors are local and hardly show in a mean. */
    private static final double CARE_WITH_OVERLAPS = 0.03;

    private static final double ROUGHEST = 200;

    /** Grids this small cost nothing to speak of. */
    private static final int CHEAP_POINTS = 3000;

    private final Job job;
    private final Workshop workshop;
    private final Job.Plan plan;
    private final Journal journal;

    /**
     * A refinement's solutions.
     *
     * @param twin the tree with twice the mesh sizes
     * @param solutions the solution and its twins, finest first
     */
    record Solved(
            Blueprint blueprint,
            Hierarchy tree,
            Hierarchy twin,
            List<Composite> solutions,
            Twins.Best best,
            Verdict verdict,
            List<String> warnings) {
        /** Returns the solution that is not extrapolated. */
        Composite plain() {
            return solutions.get(0);
        }
    }

    TreeSolver(Workshop workshop, Journal journal) {
        this.workshop = workshop;
        job = workshop.job();
        plan = workshop.plan();
        this.journal = journal;
    }

    Solved solve(Blueprint blueprint, @Nullable Composite last) {
        job.expect(blueprint.points());
        Journal side = journal.aside();
        boolean overlaps = blueprint.strips().size() > 1
                || (!blueprint.strips().isEmpty()
                        && blueprint.squares().top() > blueprint.strips().get(0).level());
        Convergence convergence =
                job.convergence(journal, overlaps ? plan.strategy().forOverlaps() : plan.strategy());
        double care = overlaps ? CARE_WITH_OVERLAPS : CARE;
        Twins twins = new Twins(job);
        List<Composite> solutions = new ArrayList<>();
        List<Hierarchy> trees = new ArrayList<>();
        List<Double> excesses = new ArrayList<>();
        double scale = 0;
        Verdict failure = null;
        for (int coarsenings = TWINS; ; coarsenings--) {
            Hierarchy tree = build(blueprint, coarsenings, twins.isEmpty() ? null : twins.forecast(), last);
            scale = tree.isFloating()
                    ? Math.max(scale, Compatibility.scale(tree.tiers().get(0)))
                    : 0;
            Composite view = job.view(tree);
            double points = (double) tree.points();
            // Twins that do not resolve the solution differ by far more than its error, so their word has a ceiling.
            DoubleUnaryOperator error = range -> care
                    * (!twins.canJudge()
                            ? typicalError(points, range)
                            : Math.min(ROUGHEST * typicalError(points, range), twins.allowedError(view)));
            Verdict verdict = convergence.run(
                    tree, new Convergence.Aim(error, coarsenings == 0, points < CHEAP_POINTS, job.recentring(tree)));
            tree.settle();
            // A twin that has not converged spoils the estimate and τ, whatever becomes of the solution.
            failure = verdict.status().isSuccess() ? failure : verdict;
            twins.add(view, verdict.status().isSuccess());
            solutions.add(0, view);
            trees.add(0, tree);
            excesses.add(0, tree.top().excess());
            if (coarsenings == 0) {
                if (tree.isFloating() && verdict.status().isSuccess()) {
                    Compatibility.judge(job, side, excesses, scale, view.integral(Expression.of(1)));
                }
                Twins.Best best = failure == null ? twins.best(side) : new Twins.Best(view, OptionalDouble.empty());
                return new Solved(
                        blueprint,
                        tree,
                        trees.get(1),
                        solutions,
                        best,
                        failure != null && verdict.status().isSuccess()
                                ? verdict.because(
                                        failure.status(), "the error cannot be estimated, since " + failure.reason())
                                : verdict,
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
    Composite solveRoughly(Blueprint blueprint) {
        Hierarchy tree = build(blueprint, TWINS, null, null);
        job.convergence(journal.aside(), plan.strategy().lastResort())
                .run(tree, new Convergence.Aim(range -> 1e-3 * range, false, true, () -> {}));
        tree.settle();
        return job.view(tree);
    }

    private Hierarchy build(Blueprint blueprint, int coarsenings, @Nullable Composite twin, @Nullable Composite last) {
        Tree grids = blueprint.tree(workshop, coarsenings);
        double[][] starts = new double[grids.size()][];
        if (twin != null) {
            job.workers()
                    .forEachLarge(
                            starts.length,
                            node -> grids.grid(node).size(),
                            node -> starts[node] = carried(twin.sheets().get(node), grids.grid(node)));
        }
        List<Tier> tiers = new ArrayList<>();
        for (int node = 0; node < grids.size(); node++) {
            Grid grid = grids.grid(node);
            Tier parent = node == 0 ? null : tiers.get(grids.parent(node));
            double[] start = twin != null ? starts[node] : recalled(grid, parent, last);
            tiers.add(workshop.tier(grid, start, coarsenings == 1));
        }
        plan.coarsener().coarsen(tiers.get(0));
        Hierarchy tree = Grafting.link(
                grids, tiers, plan.strategy().method(), plan.strategy().cycle(), fluxes());
        for (Tier tier : tiers) {
            tier.load();
            if (plan.strategy().relaxesLocally()) {
                tier.lookForHotSpots();
            }
        }
        tree.settle();
        return tree;
    }

    private Grafting.Fluxes fluxes() {
        if (!job.problem().pointSources().isEmpty() && Needs.isStill(job.problem())) {
            return Grafting.Fluxes.CONSERVED;
        }
        // Extrapolation removes the flux's error along with the others of second order.
        return job.errorRatio() == 4 && !job.extrapolates() ? Grafting.Fluxes.BALANCED : Grafting.Fluxes.LEFT;
    }

    private double[] carried(Sheet from, Grid to) {
        int order = job.extrapolates() || job.errorRatio() > 4 ? 6 : 4;
        return Richardson.carried(from.grid(), from.values(), to, order, job.workers());
    }

    private static double[] sampled(Grid grid, @Nullable Composite last) {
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
    private double[] recalled(Grid grid, @Nullable Tier parent, @Nullable Composite last) {
        Sheet root = last == null ? null : last.sheets().get(0);
        double[] values;
        if (parent != null
                && (!grid.lattice().hasCellsOf(parent.grid().lattice().refined(1))
                        || !grid.lattice().frame().isUpright())) {
            return sampled(grid, last);
        }
        if (root != null && (parent == null || root.grid().lattice().nests(grid.lattice()))) {
            values = carried(root, grid);
        } else if (parent != null) {
            values = carried(new Sheet(parent.grid(), parent.solution(), List.of()), grid);
        } else {
            values = new double[grid.size()];
            Arrays.fill(values, grid.meanBoundaryValue());
        }
        for (Sheet sheet : last == null ? List.<Sheet>of() : last.sheets()) {
            sheet.copyTo(grid, values);
        }
        return values;
    }
}
