package org.taugrid.adaptivity.internal.build;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.internal.formula.Derived;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.index.Abscissas;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.BoundaryValues;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Tree;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/**
 * Makes the levels of a tree agree on a jump in the diffusion that does not follow their lines, and that each would see
 * as a different staircase. Two rules move the points at which cells are sampled.
 *
 * <p>Along its edge a patch sees its parent's staircase. Otherwise a point that one level puts outside a good conductor
 * and the other inside would leak a flux as large as the contrast, on every twin alike.
 *
 * <p>Further in, a parent's cell conducts as the best of its children. That changes no solution, but a parent that took
 * a residual from inside a conductor for one outside would overcorrect by the contrast.
 */
public final class CoefficientSync {
    /** Samples that differ by less than this factor are left alone. */
    private static final double CONTRAST = 1.5;

    private final Grid grid;
    private final Layout cells;
    private final double[] values;
    private Region kinked = Region.EMPTY;

    private CoefficientSync(Grid grid, Expression diffusion) {
        this.grid = grid;
        Lattice lattice = grid.lattice();
        cells = new Layout(lattice, grid.cells());
        values = new double[cells.size()];
        Expression.Evaluator evaluator = diffusion.evaluator();
        Abscissas abscissas = new Abscissas();
        double[] row = new double[cells.longestSpan()];
        for (int s = 0; s < cells.spanCount(); s++) {
            Span span = cells.span(s);
            double[] x = abscissas.centres(lattice, span.from(), span.length());
            evaluator.row(
                    x,
                    span.length(),
                    lattice.centre(1, span.j()),
                    lattice.centre(2, span.k()),
                    Evaluators.NO_FIELDS,
                    row);
            System.arraycopy(row, 0, values, cells.start(s), span.length());
        }
    }

    /** Moves the sample points of a tree's upright grids; their equations must not have been assembled yet. */
    static void reconcile(Tree tree, Problem problem, Workers workers) {
        List<Expression> varying = varyingDiffusion(problem, tree.grid(0));
        if (varying.isEmpty() || tree.size() == 1) {
            return;
        }
        // Unlike a sum, a product shows a jump in the weaker direction too.
        Expression measure = varying.stream()
                .reduce((one, other) -> Derived.of(one, other, (a, b) -> a * b))
                .orElseThrow();
        CoefficientSync[] levels = new CoefficientSync[tree.size()];
        workers.run(levels.length, (node, worker) -> levels[node] = new CoefficientSync(tree.grid(node), measure));
        int[] upright = IntStream.range(1, levels.length)
                .filter(node -> tree.ownedBox(node) == null)
                .toArray();
        for (int node : upright) {
            levels[node].followAlongEdge(levels[tree.parent(node)]);
        }
        for (int n = upright.length - 1; n >= 0; n--) {
            levels[upright[n]].leadInside(levels[tree.parent(upright[n])]);
        }
    }

    /** Returns the distinct diagonal entries of A that vary in space, with the solution frozen at the mean of its boundary values. */
    public static List<Expression> varyingDiffusion(Problem problem, Grid whole) {
        return IntStream.range(0, problem.domain().dimension())
                .mapToObj(axis -> problem.diffusion(axis, axis))
                .distinct()
                .filter(Expression::variesInSpace)
                .map(entry -> Derived.frozen(
                        entry, entry.dependsOnSolution() ? new BoundaryValues(whole, problem).mean() : 0))
                .toList();
    }

    private void followAlongEdge(CoefficientSync parent) {
        forEachChild(parent, region(parent).minus(inside(parent)), (cell, children) -> {
            for (int child : children) {
                if (differ(values[child], parent.values[cell])) {
                    copy(parent, cell, child);
                }
            }
        });
    }

    private void leadInside(CoefficientSync parent) {
        Region.Builder mixed = new Region.Builder();
        forEachChild(parent, inside(parent), (cell, children) -> {
            int best = children[0];
            double worst = values[best];
            for (int child : children) {
                best = values[child] > values[best] ? child : best;
                worst = Math.min(worst, values[child]);
            }
            if (differ(values[best], worst)) {
                long[] at = parent.cells.indices(cell);
                mixed.add(at[0], at[1], at[2]);
            }
            if (differ(values[best], parent.values[cell])) {
                parent.copy(this, best, cell);
            }
        });
        // The solution has a kink inside these cells, which the parent's own equations no longer show.
        Lattice lattice = parent.grid.lattice();
        parent.kinked = parent.kinked.union(mixed.build()).union(lattice.cellsOver(grid.lattice(), kinked));
        lattice.corners(parent.kinked)
                .forEach((i, j, k) -> parent.grid.markStair(parent.grid.layout().number(i, j, k)));
    }

    private static boolean differ(double one, double other) {
        return Math.min(one, other) >= 0 && Math.max(one, other) > CONTRAST * Math.min(one, other);
    }

    /** Has one of this grid's cells sampled where one of another's is. */
    private void copy(CoefficientSync other, int theirs, int own) {
        long[] from = other.cells.indices(theirs);
        long[] to = cells.indices(own);
        grid.samplePoints().move(to[0], to[1], to[2], other.grid.samplePoints().of(from[0], from[1], from[2]));
        values[own] = other.values[theirs];
    }

    /** Returns the parent's cells that this grid covers. */
    private Region region(CoefficientSync parent) {
        return parent.grid.lattice().cellsOver(grid.lattice(), grid.cells());
    }

    /** Returns those of them that do not touch this grid's edge. */
    private Region inside(CoefficientSync parent) {
        Lattice lattice = parent.grid.lattice();
        Region region = region(parent);
        return region.minus(lattice.growCells(lattice.growCells(region, 1).minus(region), 1));
    }

    /** Receives the numbers of a parent's cell and of its children. */
    private interface Family {
        void visit(int cell, int[] children);
    }

    private void forEachChild(CoefficientSync parent, Region among, Family family) {
        int[] halved = new int[3];
        Arrays.setAll(
                halved, a -> grid.lattice().cells(a) == parent.grid.lattice().cells(a) ? 0 : 1);
        int[] children = new int[1 << grid.dimension()];
        for (Span span : among.spans()) {
            int first = parent.cells.number(span.from(), span.j(), span.k());
            Arrays.setAll(
                    children,
                    c -> cells.number(
                            (span.from() << halved[0]) + (c & halved[0]),
                            (span.j() << halved[1]) + (c >> 1 & halved[1]),
                            (span.k() << halved[2]) + (c >> 2 & halved[2])));
            for (int cell = first; cell < first + span.length(); cell++) {
                family.visit(cell, children);
                for (int c = 0; c < children.length; c++) {
                    children[c] += 1 << halved[0];
                }
            }
        }
    }
}
