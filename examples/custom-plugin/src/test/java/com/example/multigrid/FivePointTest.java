package com.example.multigrid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;
import org.taugrid.testkit.DiscretizationContract;

class FivePointTest extends DiscretizationContract {
    FivePointTest() {
        super("five-point");
    }

    @Test
    void takesTheSameStepsAsTheBundledScheme() {
        Problem problem = Problem.on(Domain.box(0, 1, 0, 1))
                .source(Expression.of((x, y) -> x * y))
                .build();
        Solution bundled = TauGrid.create().solve(problem);
        Solution own = TauGrid.create().solve(problem, Settings.empty().with("discretization", "five-point"));
        assertEquals(bundled.residuals(), own.residuals());
        assertEquals(bundled.last().work(), own.last().work());
    }
}
