package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.problem.Boundary;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Listener;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;
import org.taugrid.solution.Step;

class JavaApiTest {
    private static final TauGrid TAUGRID = TauGrid.create().threads(2);
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);
    private static final Settings GRID = Settings.empty().with("grid.cells", 128);
    private static final Expression FIRST = Expression.of((x, y) -> Math.cos(Math.PI * x));
    private static final Expression SECOND = Expression.of((x, y) -> Math.cos(2 * Math.PI * y) * (1 + x));
    private static final Problem POISSON = Problem.on(SQUARE).source(FIRST).build();

    static double[] values(Approximation solution) {
        DoubleStream.Builder values = DoubleStream.builder();
        solution.leaves().forEach(leaves -> leaves.forEachPoint((x, y, z, fields) -> values.add(fields[0])));
        return values.build().toArray();
    }

    private static String outputOf(Consumer<String[]> main) {
        PrintStream before = System.out;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, StandardCharsets.UTF_8));
        try {
            main.accept(new String[0]);
        } finally {
            System.setOut(before);
        }
        return out.toString(StandardCharsets.UTF_8).strip();
    }

    @Test
    void theExamplesPrintWhatTheyShould() {
        assertThat(outputOf(ManySources::main)).matches("19.74");
        assertThat(outputOf(GoodEnough::main)).matches("(?s).*cancelled: 0.0736[67]");
        assertThat(outputOf(HeatedPlate::main)).matches("33.0 at the insulated side, 20.4 on average");
    }

    @Test
    void evaluatesAnywhereToTheOrderOfTheSolution() {
        Expression.OfXy exact = (x, y) -> Math.exp(x) * Math.sin(y);
        Domain holed = SQUARE.cut("hole", Expression.where((x, y) -> Math.hypot(x - 0.5, y - 0.5) <= 0.2));
        Solution solution = TAUGRID.solve(
                Problem.on(holed)
                        .boundary(Boundary.dirichlet(Expression.of(exact)))
                        .build(),
                GRID);
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < 3000; n++) {
            double radius = n % 2 == 0 ? random.nextDouble(0.2001, 0.5) : random.nextDouble(0.2001, 0.21);
            double angle = random.nextDouble(2 * Math.PI);
            double x = 0.5 + radius * Math.cos(angle);
            double y = 0.5 + radius * Math.sin(angle);
            assertThat(solution.at(x, y)).as("at %s, %s", x, y).isCloseTo(exact.at(x, y), within(3e-5));
        }
        assertThat(solution.at(1, 1)).isCloseTo(exact.at(1, 1), within(1e-12));
        assertThat(DoubleStream.of(solution.at(0.5, 0.5), solution.at(1.1, 0.5), solution.at(Double.NaN, 0)))
                .allMatch(value -> value.isNaN());
    }

    @Test
    void aListenerHearsOfEveryStepAndCycleOnTheCallingThread() {
        Thread caller = Thread.currentThread();
        List<Step> steps = new ArrayList<>();
        List<Double> residuals = new ArrayList<>();
        Solution solution = TAUGRID.solver(POISSON, GRID.with("solver.tolerance", 1e-9))
                .solve(new Listener() {
                    @Override
                    public void stepFinished(Step step, Approximation approximation) {
                        assertThat(Thread.currentThread()).isSameAs(caller);
                        steps.add(step);
                    }

                    @Override
                    public void cycleFinished(int cycle, double residual) {
                        residuals.add(residual);
                    }
                });
        assertThat(steps).hasSizeGreaterThan(2).isEqualTo(solution.steps());
        assertThat(residuals).isEqualTo(solution.residuals().subList(1, solution.cycles() + 1));
    }

    @Test
    void aCancelledSolveGivesItsBestAndTheNextIsWhole() {
        Solver solver = TAUGRID.solver(POISSON, GRID);
        Solution cut = solver.solve((step, approximation) -> {
            if (step.unknowns() > 500) {
                CompletableFuture.runAsync(solver::cancel).join();
            }
        });
        Solution whole = solver.solve();
        assertThat(cut.status()).isEqualTo(Status.LIMIT);
        assertThat(cut.last().unknowns()).isLessThan(whole.last().unknowns());
        assertThat(cut.at(0.3, 0.4)).isCloseTo(whole.at(0.3, 0.4), within(2e-4));
        assertThat(values(whole)).isEqualTo(values(TAUGRID.solve(POISSON, GRID)));
    }

    @Test
    void anInterruptCancelsEvenCountedCycles() {
        Solver solver =
                TAUGRID.solver(POISSON, GRID.with("solver.start", "zero").with("solver.cycles", 500));
        Thread.currentThread().interrupt();
        Solution solution = solver.solve();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(solution.status()).isEqualTo(Status.LIMIT);
        assertThat(solution.cycles()).isEqualTo(1);
    }

    @Test
    void twoSolvesRunAtOnce() throws Exception {
        CyclicBarrier inStep = new CyclicBarrier(2);
        Listener meet = (step, approximation) -> {
            try {
                inStep.await(1, TimeUnit.MINUTES);
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        };
        Problem other = POISSON.toBuilder().source(SECOND).build();
        ExecutorService pool = Executors.newFixedThreadPool(2);
        try {
            Future<Solution> one =
                    pool.submit(() -> TAUGRID.solver(POISSON, GRID).solve(meet));
            Future<Solution> two = pool.submit(() -> TAUGRID.solver(other, GRID).solve(meet));
            assertThat(values(one.get())).isEqualTo(values(TAUGRID.solve(POISSON, GRID)));
            assertThat(values(two.get())).isEqualTo(values(TAUGRID.solve(other, GRID)));
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aLambdaMayUseASolution() {
        Solver solver = TAUGRID.solver(POISSON, GRID);
        Solution odd = solver.solve();
        double square = odd.integral(Expression.of((x, y, z, u) -> u * u));
        assertThat(odd.integral(Expression.of((x, y, z, u) -> u * odd.at(1 - x, y))))
                .isCloseTo(-square, within(1e-3 * square));
        Expression.OfXy rarely = (x, y) -> x == 0.5 && y % 0.25 == 0 ? odd.integral(Expression.of(1)) : 1;
        assertThat(solver.source(Expression.of(rarely)).solve().at(0.5, 0.5)).isCloseTo(0.07367, within(2e-5));
    }

    @Test
    void whatALambdaThrowsComesOutAsItIs() {
        Expression failing = Expression.of((x, y) -> {
            throw new ArithmeticException("mine");
        });
        assertThatThrownBy(() ->
                        TAUGRID.solve(POISSON.toBuilder().diffusion(failing).build()))
                .isInstanceOf(ArithmeticException.class)
                .hasMessage("mine");
    }

    @Test
    void aSolverOutlivesAFailedSolve() {
        Solver solver = TAUGRID.solver(POISSON, GRID);
        assertThatThrownBy(() -> solver.source(Expression.of((x, y) -> Math.sqrt(x - 0.5)))
                        .solve())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("equation.source");
        solver.source(FIRST);
        assertThatThrownBy(() -> solver.solve((step, approximation) -> solver.solve()))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("listener");
        assertThat(values(solver.solve())).isEqualTo(values(TAUGRID.solve(POISSON, GRID)));
    }
}
