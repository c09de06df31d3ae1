package org.taugrid.examples;

import org.taugrid.TauGrid;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;

/** The temperature of a plate that is heated unevenly, cooled by a pipe, and insulated along one side. */
public final class HeatedPlate {
    private HeatedPlate() {}

    /** Solves, and prints two temperatures. */
    public static void main(String[] args) {
        Domain plate =
                Domain.box(0, 2, 0, 1).cut("pipe", Expression.where((x, y) -> Math.hypot(x - 1, y - 0.5) <= 0.2));
        Problem problem = Problem.on(plate)
                .diffusion(Expression.of((x, y, z, u) -> 1 + u / 100))
                .source(Expression.of((x, y) -> 100 * x))
                .boundary(Boundary.dirichlet(Expression.of(20)))
                .boundary("pipe", Boundary.dirichlet(Expression.of(5)))
                .boundary("xmax", Boundary.neumann(Expression.of(0)))
                .build();

        Solution solution = TauGrid.create().solve(problem, Settings.empty().with("grid.cells", "256, 128"));
        if (!solution.status().isSuccess()) {
            throw new IllegalStateException(solution.reason());
        }
        double area = solution.integral(Expression.of(1));
        double mean = solution.integral(Expression.of((x, y, z, u) -> u)) / area;
        System.out.printf("%.1f at the insulated side, %.1f on average%n", solution.at(2, 0.5), mean);
    }
}
