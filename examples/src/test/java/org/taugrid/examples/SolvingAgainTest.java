package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.taugrid.examples.JavaApiTest.values;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.GridFunction;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;

/** A solver's data change, and one solution becomes the data of another problem. */
class SolvingAgainTest {
    private static final TauGrid TAUGRID = TauGrid.create().threads(2);
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);
    private static final Settings GRID = Settings.empty().with("grid.cells", 128);
    private static final Expression FIRST = Expression.of((x, y) -> Math.cos(Math.PI * x));
    private static final Expression SECOND = Expression.of((x, y) -> Math.cos(2 * Math.PI * y) * (1 + x));
    private static final Problem POISSON = Problem.on(SQUARE).source(FIRST).build();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "plain",
                "neumann",
                "wall",
                "jump",
                "convection",
                "nonlinear",
                "corner",
                "disc",
                "odd",
                "tau",
                "zero"
            })
    void newDataGiveWhatANewSolverWould(String kind) {
        Domain domain = switch (kind) {
            case "corner" -> SQUARE.cut("notch", Expression.where((x, y) -> x >= 0.5 && y <= 0.5));
            case "disc" -> SQUARE.cut("disc", Expression.where((x, y) -> Math.hypot(x - 0.4, y - 0.5) <= 0.21));
            default -> SQUARE;
        };
        Problem.Builder builder = Problem.on(domain).boundary(Boundary.dirichlet(Expression.of((x, y) -> x)));
        Settings settings = Settings.empty();
        String part = "xmax";
        Boundary next = Boundary.dirichlet(Expression.of((x, y) -> 1 + y * (1 - y)));
        switch (kind) {
            case "neumann" -> {
                builder.boundary(Boundary.neumann(Expression.of(0)));
                next = Boundary.neumann(Expression.of((x, y) -> y - 0.5));
            }
            case "wall" -> {
                builder.boundary(part, Boundary.neumann(Expression.of(1)));
                next = Boundary.neumann(SECOND);
            }
            case "disc" -> part = "disc";
            case "jump" -> builder.diffusion(Expression.of((x, y) -> x > 0.3 && y > 0.4 ? 1000 : 1));
            case "convection" -> builder.velocity(0, Expression.of(1e4));
            case "nonlinear" -> builder.reaction(Expression.of((x, y, z, u) -> u * u));
            case "odd" -> settings = settings.with("grid.cells", "75, 51");
            case "tau" -> settings = settings.with("solver.extrapolation", "tau");
            case "zero" -> settings = settings.with("solver.start", "zero");
            default -> {}
        }
        Solver solver = TAUGRID.solver(builder.source(FIRST).build(), settings);
        Solution first = solver.solve();
        double[] before = values(first);
        Solution second = solver.source(SECOND).solve();
        assertThat(second.status()).isEqualTo(Status.SOLVED);
        assertThat(values(second))
                .isEqualTo(values(TAUGRID.solve(builder.source(SECOND).build(), settings)));
        assertThat(values(solver.boundary(part, next).solve()))
                .isEqualTo(values(TAUGRID.solve(builder.boundary(part, next).build(), settings)));
        assertThat(values(first)).isEqualTo(before);
    }

    @Test
    void aConditionOfAnotherTypeIsSetUpAnew() {
        Boundary wall = Boundary.neumann(Expression.of(1));
        Solver solver = TAUGRID.solver(POISSON, GRID);
        solver.solve();
        assertThat(values(solver.boundary("ymin", wall).solve()))
                .isEqualTo(values(
                        TAUGRID.solve(POISSON.toBuilder().boundary("ymin", wall).build(), GRID)));
    }

    @Test
    void newDataRepeatNoSetUp() {
        AtomicLong calls = new AtomicLong();
        Problem problem = POISSON.toBuilder()
                .diffusion(Expression.of((x, y) -> calls.incrementAndGet() > 0 ? 1 + x : 0))
                .build();
        Solver solver = TAUGRID.solver(problem, GRID);
        solver.solve();
        assertThat(calls.getAndSet(0)).isGreaterThan(128 * 128);
        solver.source(SECOND).boundary(Boundary.dirichlet(FIRST)).solve();
        assertThat(calls.get()).isZero();
    }

    @Test
    void aNonlinearProblemKeepsItsGrids() {
        AtomicLong calls = new AtomicLong();
        Domain holed = SQUARE.cut(
                "disc",
                Expression.where((x, y) -> calls.incrementAndGet() > 0 && Math.hypot(x - 0.4, y - 0.5) <= 0.21));
        Solver solver = TAUGRID.solver(
                Problem.on(holed)
                        .source(FIRST)
                        .reaction(Expression.of((x, y, z, u) -> u * u))
                        .build(),
                GRID);
        solver.solve();
        long setUp = calls.getAndSet(0);
        solver.source(SECOND).solve();
        assertThat(setUp).isGreaterThan(128 * 128);
        assertThat(calls.get()).isLessThan(setUp / 10);
    }

    /** −Δv = 2π² s gives v = s = sin πx sin πy, so v must do for another problem what the formula does. */
    @Test
    void aFieldServesAsCoefficientAndSourceOnOtherGrids() {
        Expression.OfXy s = (x, y) -> Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
        Problem first = Problem.on(SQUARE)
                .source(Expression.of((x, y) -> 2 * Math.PI * Math.PI * s.at(x, y)))
                .build();
        GridFunction v = TAUGRID.solve(first, Settings.empty().with("adapt.tolerance", 1e-5))
                .field("u");
        assertThat(v.norm()).isCloseTo(0.5, within(2e-5));
        assertThat(v.dot(Expression.of(1))).isCloseTo(4 / (Math.PI * Math.PI), within(2e-5));
        Settings other = Settings.empty().with("grid.cells", "75, 51").with("solver.tolerance", 1e-10);
        Solution byField = TAUGRID.solve(
                Problem.on(SQUARE)
                        .diffusion(v)
                        .reaction(Expression.of(10))
                        .source(v)
                        .build(),
                other);
        Solution byFormula = TAUGRID.solve(
                Problem.on(SQUARE)
                        .diffusion(Expression.of(s))
                        .reaction(Expression.of(10))
                        .source(Expression.of(s))
                        .build(),
                other);
        assertThat(byField.error("u", byFormula.field("u")).max()).isLessThan(2e-6);
        assertThatThrownBy(() -> byField.field("p")).hasMessageContaining("no field 'p'");
    }

    /** Bratu's −Δu = 5 eᵘ has two solutions. */
    @ParameterizedTest
    @ValueSource(strings = {"", "solver.start = initial", "adapt.tolerance = 1e-3; grid.cells = 16"})
    void aFirstGuessPicksTheBranch(String keys) {
        Stated bratu =
                Stated.of("equation.source = 5 * exp(u); grid.cells = 64").with(keys);
        Solution upper = bratu.with("initial = 2.8 * sin(pi*x) * sin(pi*y)").solve();
        assertThat(upper.at(0.5, 0.5)).isCloseTo(2.846, within(3e-3));
        Solver solver = TAUGRID.solver(bratu.task().problem(), GRID);
        assertThat(solver.solve().at(0.5, 0.5)).isCloseTo(0.557, within(1e-3));
        assertThat(solver.initial(upper).solve().at(0.5, 0.5)).isCloseTo(2.846, within(3e-3));
    }

    @Test
    void aGuessCannotDependOnTheSolution() {
        assertThatThrownBy(() -> Stated.of("initial = u").attempt())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("initial");
    }
}
