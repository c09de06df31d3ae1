package org.taugrid.examples;

import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.GridFunction;

/** Finds the lowest eigenvalue of −Δ on the unit square, 2π², by inverse iteration: one set-up and many solves. */
public final class ManySources {
    private ManySources() {}

    /** Iterates, and prints the eigenvalue. */
    public static void main(String[] args) {
        Problem drum =
                Problem.on(Domain.box(0, 1, 0, 1)).source(Expression.of(1)).build();

        Solver solver = TauGrid.create().solver(drum, Settings.empty().with("grid.cells", 128));
        GridFunction mode = solver.solve().field("u");
        double eigenvalue = 0;
        for (int round = 0; round < 8; round++) {
            GridFunction last = mode;
            mode = solver.source(last).solve().field("u");
            eigenvalue = mode.dot(last) / mode.dot(mode);
        }
        System.out.printf("%.2f%n", eigenvalue);
    }
}
