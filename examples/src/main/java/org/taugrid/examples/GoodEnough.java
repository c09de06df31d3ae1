package org.taugrid.examples;

import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;

/** Watches the sag of a loaded membrane as the grids get finer, and stops once it is known well enough. */
public final class GoodEnough {
    private GoodEnough() {}

    /** Solves, and prints a line for each step. */
    public static void main(String[] args) {
        Problem membrane =
                Problem.on(Domain.box(0, 1, 0, 1)).source(Expression.of(1)).build();

        Solver solver = TauGrid.create().solver(membrane, Settings.empty().with("grid.cells", 1024));
        Solution best = solver.solve((step, approximation) -> {
            System.out.printf("%d points: %.6f%n", step.points(), approximation.at(0.5, 0.5));
            if (step.estimate().orElse(1) < 1e-5) {
                solver.cancel();
            }
        });
        System.out.printf("%s: %.5f%n", best.reason(), best.at(0.5, 0.5));
    }
}
