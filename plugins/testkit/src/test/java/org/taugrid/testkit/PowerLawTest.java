package org.taugrid.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Solution;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Neighbourhood;
import org.taugrid.spi.Site;

/** A sound nonlinear plugin passes the contract, and its adaptive steps are cycled far enough. */
class PowerLawTest extends DiscretizationContract {
    private static final Expression EXACT = Expression.of((x, y) -> -Math.sqrt(2) / 3 * Math.pow(x * x + y * y, 0.75));
    private static final Problem PROBLEM = Problem.on(Domain.box(0.5, 1.5, 0.5, 1.5))
            .source(Expression.of(1))
            .boundary(Boundary.dirichlet(EXACT))
            .build();

    /** −div(|grad u| grad u) = f. */
    public static final class PowerLaw implements Discretization.Residual {
        @Override
        public String name() {
            return "power-law";
        }

        @Override
        public String help() {
            return "the p-Laplacian for p = 3";
        }

        @Override
        public int order() {
            return 2;
        }

        @Override
        public double residual(Site site, Neighbourhood u) {
            return site.source()
                    + flux(site, u, -1, 0)
                    + flux(site, u, 1, 0)
                    + flux(site, u, 0, -1)
                    + flux(site, u, 0, 1);
        }

        private static double flux(Site site, Neighbourhood u, int dx, int dy) {
            int axis = dx != 0 ? 0 : 1;
            double normal = (u.at(dx, dy, 0) - u.at(0, 0, 0)) / site.spacing(axis);
            double across = u.at(dy, dx, 0) - u.at(-dy, -dx, 0) + u.at(dx + dy, dy + dx, 0) - u.at(dx - dy, dy - dx, 0);
            return normal * Math.hypot(normal, across / (4 * site.spacing(1 - axis))) / site.spacing(axis);
        }
    }

    PowerLawTest() {
        super("power-law");
    }

    @Override
    protected List<Manufactured> problems() {
        return List.of(new Manufactured("radial", PROBLEM, EXACT));
    }

    @Test
    void theLastStepIsAsGoodAsAConvergedOne() {
        Settings settings = cells(16)
                .with("discretization", "power-law")
                .with("adapt.weight", "if(x < 1, 1, 0.05)")
                .with("adapt.max-points", 20_000);
        Solution solution = TauGrid.create().solve(PROBLEM, settings);
        double converged = TauGrid.create()
                .solve(PROBLEM, settings.with("solver.tolerance", 1e-12))
                .error("u", EXACT)
                .max();
        assertThat(solution.error("u", EXACT).max()).isLessThan(1.5 * converged);
        assertThat(solution.last().estimate().orElseThrow()).isBetween(converged, 3 * converged);
    }
}
