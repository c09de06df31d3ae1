package org.taugrid.plugins.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;

class OrderTest {
    private static final Expression A = Expression.of((x, y) -> Math.sin(3 * x + y));
    private static final Expression B = Expression.of((x, y) -> Math.exp(x - y));
    private static final Settings EXCHANGE = Settings.empty().with("discretization", "exchange");
    private static final Problem REACTION = Problem.on(Domain.box(0, 1, 0, 1))
            .fields(List.of("a", "b"))
            .coefficient("f", Expression.of((x, y) -> Math.sin(3 * x + y) * (10 + Math.exp(x - y))))
            .coefficient("g", Expression.of((x, y) -> -Math.exp(x - y) * (2 + Math.sin(3 * x + y))))
            .boundary(Boundary.inherited().withValue("a", A).withValue("b", B))
            .build();

    private static void requireSecondOrder(Problem problem, Settings settings, Map<String, Expression> exact) {
        Settings tight = settings.with("solver.tolerance", 1e-10);
        Solution coarse = TauGrid.create().solve(problem, tight.with("grid.cells", 32));
        Solution fine = TauGrid.create().solve(problem, tight.with("grid.cells", 64));
        exact.forEach((field, truth) -> assertThat(coarse.error(field, truth).l2()
                        / fine.error(field, truth).l2())
                .as(field)
                .isGreaterThan(3.3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kovasznay | title=as it is",
                "stagnation-cylinder | title=as it is",
                "stagnation-cylinder | domain.map.x=-exp(s)*cos(t + 0.1*s); domain.map.y=exp(s)*sin(t + 0.1*s)",
                "kovasznay | domain.x=; domain.y=; exact.p=; domain.map.x=s + 0.2*t^2; domain.map.y=t - 0.1*sin(3*s)"
            })
    void everyFieldIsOfSecondOrder(String name, String changes) {
        Case task = Gallery.read(name, changes.split("; "));
        requireSecondOrder(task.problem(), task.settings(), task.exact());
    }

    @Test
    void aSystemThatGivesNoWeightsIsOfSecondOrder() {
        requireSecondOrder(REACTION, EXCHANGE, Map.of("a", A, "b", B));
    }

    @Test
    void aSystemThatGivesNoWeightsCyclesAsFastAsOneEquation() {
        Settings plain = EXCHANGE.with("solver.start", "random")
                .with("solver.krylov", "none")
                .with("solver.cycles", 5);
        assertThat(Gallery.factor(TauGrid.create().solve(REACTION, plain))).isLessThan(0.05);
    }
}
