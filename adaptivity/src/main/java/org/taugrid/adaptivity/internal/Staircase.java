package org.taugrid.adaptivity.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.taugrid.internal.grid.Evaluators;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/**
 * Finds a strong jump in the diffusion that is curved or oblique. Each level sees it as a different staircase, so where
 * a patch's edge crosses it the flux leaks, on every twin alike, and the estimate does not see the error.
 */
final class Staircase {
    static final int CONTRAST = 20;

    private Staircase() {}

    /** Returns the coefficient that has one, if any: its steps multiply on a finer lattice, as a box's corners do not. */
    static Optional<Expression> in(Problem problem) {
        int dimension = problem.domain().dimension();
        long cells = dimension == 2 ? 128 : 24;
        Lattice lattice = Lattice.over(problem.domain(), cells, cells, cells);
        double growth = dimension == 2 ? 1.5 : 3;
        return IntStream.range(0, dimension)
                .mapToObj(axis -> problem.diffusion(axis, axis))
                .distinct()
                .filter(a -> a.variesInSpace() && !a.dependsOnSolution())
                .filter(a -> steps(problem, a, lattice.refined(1)) > 4 + growth * steps(problem, a, lattice))
                .findFirst();
    }

    /** Counts the cells that differ strongly from a neighbour along two axes or more. */
    private static int steps(Problem problem, Expression coefficient, Lattice lattice) {
        Layout cells = new Layout(lattice, lattice.allCells());
        Geometry geometry = new Geometry(problem);
        Evaluators evaluators = new Evaluators();
        double[] values = new double[cells.size()];
        cells.region().forEach((i, j, k) -> {
            double[] centre = lattice.cellCentre(i, j, k);
            values[cells.number(i, j, k)] =
                    geometry.contains(centre) ? evaluators.at(coefficient, centre, 0) : Double.NaN;
        });
        int[] count = {0};
        cells.region().forEach((i, j, k) -> {
            double own = values[cells.number(i, j, k)];
            int axes = 0;
            for (int a = 0; a < lattice.dimension(); a++) {
                for (int side = -1; side <= 1; side += 2) {
                    int next = cells.number(a == 0 ? i + side : i, a == 1 ? j + side : j, a == 2 ? k + side : k);
                    axes |= next >= 0 && (own > CONTRAST * values[next] || values[next] > CONTRAST * own) ? 1 << a : 0;
                }
            }
            count[0] += Integer.bitCount(axes) > 1 ? 1 : 0;
        });
        return count[0];
    }
}
