package com.example.multigrid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;

class CompactOrderTest {
    @Test
    void isFourthOrderWhenCentralDifferencesRelax() {
        assertEquals(16, error("defect", 64) / error("defect", 128), 3);
        assertEquals(16, error("residuals", 64) / error("residuals", 128), 3);
    }

    private static double error(String accuracyBy, int cells) {
        Expression exact = Expression.of((x, y) -> Math.exp(y) * Math.cos(4 * x));
        Problem problem = Problem.on(Domain.box(0, 1, 0, 1))
                .source(Expression.of((x, y) -> 15 * Math.exp(y) * Math.cos(4 * x)))
                .boundary(Boundary.dirichlet(exact))
                .build();
        Settings settings = Settings.empty()
                .with("grid.cells", cells)
                .with("discretization", "compact")
                .with("solver.relax-with", "central")
                .with("solver.accuracy-by", accuracyBy);
        return TauGrid.create().solve(problem, settings).error("u", exact).max();
    }
}
