package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.taugrid.cases.Case;
import org.taugrid.plugins.standard.internal.discretization.ArtificialViscosity;
import org.taugrid.plugins.standard.internal.discretization.Central;
import org.taugrid.plugins.standard.internal.discretization.SevenPoint;
import org.taugrid.plugins.standard.internal.discretization.Upwind;
import org.taugrid.settings.Parameter;
import org.taugrid.solution.Solution;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.SiteRow;
import org.taugrid.spi.Stencil;
import org.taugrid.spi.StencilRow;

/** Split rows, stencils by the row and the cheap cycle across jumps must give what the plain ways give. */
class FastPathsTest {
    private static final Stated SOURCE = Stated.of("equation.source = exp(x - 2*y); solver.tolerance = 1e-11");

    @Test
    void splitRowsAndNaturalOnesConvergeToOneAnswerOnAnyThreads() {
        Random random = new Random(15);
        List<String> sides = List.of(
                "boundary.value = x*y",
                "boundary.type = neumann; equation.reaction = 3",
                "boundary.type = robin; boundary.coefficient = 2",
                "domain.periodic = x",
                "domain.periodic = y",
                "domain.periodic = x, y; equation.reaction = 5",
                "boundary.ymax.type = neumann",
                "domain.cut.hole = (x - 0.4)^2 + (y - 0.5)^2 < 0.04");
        List<String> terms = List.of(
                "", "equation.diffusion = 2 + sin(2*pi*x)", "equation.velocity.x = 3", "equation.diffusion.xy = 0.2");
        for (int draw = 0; draw < 32; draw++) {
            int cells = 32 + random.nextInt(draw % 5 == 4 ? 8 : 100);
            String box = draw % 5 == 4 ? "domain.z = 0, 1" : "";
            Stated stated = SOURCE.with(sides.get(draw % 8))
                    .with(terms.get(draw / 8))
                    .with(box)
                    .cells(cells);
            Case split = stated.with("smoother = red-black").task();
            double[] values = JavaApiTest.values(Stated.onThreads(1).solve(split.problem(), split.settings()));
            assertThat(JavaApiTest.values(Stated.onThreads(3).solve(split.problem(), split.settings())))
                    .as("%s", split.keys())
                    .isEqualTo(values);
            assertThat(distance(
                            values,
                            JavaApiTest.values(
                                    stated.with("smoother = gauss-seidel").solve())))
                    .as("%s", split.keys())
                    .isLessThan(1e-8);
        }
    }

    private static double distance(double[] some, double[] others) {
        assertThat(some).hasSameSizeAs(others);
        return IntStream.range(0, some.length)
                .mapToDouble(n -> Math.abs(some[n] - others[n]))
                .max()
                .orElseThrow();
    }

    static Stream<Arguments> schemes() {
        String varying =
                "equation.diffusion = 1 + x*y; equation.velocity.x = 90*(y - 0.5); equation.velocity.y = x - 0.3;"
                        + " equation.reaction = x; equation.diffusion.xy = (x - y)/4; ";
        return Stream.of(new Central(), new Upwind(), new SevenPoint(), new ArtificialViscosity())
                .flatMap(scheme -> Stream.of(
                        Arguments.of(scheme, varying + "grid.cells = 41"),
                        Arguments.of(scheme, varying + "domain.z = 0, 1; grid.cells = 20, 6, 6")));
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void stencilsByTheRowAreThoseByThePoint(Discretization.Weights scheme, String keys) {
        Case task = SOURCE.with(keys).task();
        Wrapped byRow = new Wrapped(scheme, 1);
        assertThat(distance(solve(byRow, task), solve(new Wrapped(scheme, 0), task)))
                .isLessThan(1e-10);
        assertThat(byRow.rows.get()).isPositive();
    }

    @Test
    void aRowFormThatDisagreesIsRefused() {
        Case task = SOURCE.with("equation.diffusion = 1 + x").task();
        assertThatThrownBy(() -> solve(new Wrapped(new Central(), 2), task))
                .hasMessageContaining("stencils() and stencil() give different weights");
    }

    private static double[] solve(Discretization scheme, Case task) {
        return JavaApiTest.values(Stated.TAUGRID
                .overriding(binder -> binder.bind(Discretization.class).toInstance(scheme))
                .solve(task.problem(), task.settings()));
    }

    /** A scheme that adds its row form so many times; 0 declines it. */
    private record Wrapped(Discretization.Weights scheme, int times, AtomicLong rows)
            implements Discretization.Weights {
        Wrapped(Discretization.Weights scheme, int times) {
            this(scheme, times, new AtomicLong());
        }

        @Override
        public String name() {
            return "wrapped";
        }

        @Override
        public String help() {
            return scheme.help();
        }

        @Override
        public int order() {
            return scheme.order();
        }

        @Override
        public List<Parameter<?>> parameters() {
            return scheme.parameters();
        }

        @Override
        public void configure(org.taugrid.settings.Arguments arguments) {
            scheme.configure(arguments);
        }

        @Override
        public void stencil(Site site, Stencil stencil) {
            scheme.stencil(site, stencil);
        }

        @Override
        public boolean stencils(SiteRow sites, StencilRow stencils) {
            rows.incrementAndGet();
            return times > 0 && IntStream.range(0, times).allMatch(time -> scheme.stencils(sites, stencils));
        }
    }

    /** A chequerboard is not quasi-monotone, and 1/3 lies on no grid's lines. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        x > 1/4 && y > 3/8   | red-black
        (x - 0.5)*(y - 0.5) > 0 | illu
        x > 1/3 && y > 1/3   | illu
        """)
    void aJumpAlongCoarseLinesKeepsTheCheapCycle(String stiff, String smoother) {
        Stated stated = SOURCE.with("equation.diffusion = if(" + stiff + ", 1e5, 1)")
                .cells(256)
                .cold();
        Solution solution = stated.solve();
        assertThat(solution.settings()).containsEntry("smoother", smoother);
        assertThat(solution.cycles()).isLessThanOrEqualTo(9);
        assertThat(solution.at(0.125, 0.75))
                .isCloseTo(stated.with("smoother = illu").solve().at(0.125, 0.75), within(1e-9));
    }
}
