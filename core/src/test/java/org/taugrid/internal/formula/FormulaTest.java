package org.taugrid.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.problem.Expression.Evaluator;
import org.taugrid.problem.InputException;

class FormulaTest {
    static Formula compile(String text, String... namesAndTexts) {
        Map<String, Scope.Definition> lets = new LinkedHashMap<>();
        for (int n = 0; n < namesAndTexts.length; n += 2) {
            lets.put(namesAndTexts[n], new Scope.Definition(namesAndTexts[n + 1], "let." + namesAndTexts[n]));
        }
        return new Scope(List.of("u", "v"), lets).compile(text, "here");
    }

    private static double at(String text, double x, double y, String... lets) {
        return compile(text, lets).evaluator().at(x, y, 5, new double[] {7, 11});
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            -x^2; -4
            2^3^2; 512
            x**-1; 0.5
            x^-y^2; 0.001953125
            1/2; 0.5
            x - y - z; -6
            12/x/y; 2
            u*v + z; 82
            .5e1 + 1.E-1; 5.1
            x < y && y <= 3 && !(x > y) && y >= 3 && x != y; 1
            x == 2 || y == 2 && z == 2; 1
            x + 1 == y; 1
            if(x > y, 1, -1); -1
            min(z, x, y) + max(x, y); 5
            sign(-x) * abs(-y) * floor(x + 0.9); -6
            log10(50*x) + log(exp(y)) + sqrt(8*x); 9
            4*atan(x/2) - pi + asin(sin(x/4)) + acos(cos(x)); 2.5
            tan(atan2(y, x)); 1.5
            cosh(x)^2 - sinh(x)^2 + tanh(x)*cosh(x)/sinh(x); 2
            angle(0, -y)/pi; 1.5
            x^17 + x^0 + x^-3 + (2*x)^0.5 + (2*x)^1.5; 131083.125
            SIN(PI/X); 1
            x² − 3×y ÷ 2 + 10⁻¹; -0.4
            cos(π·x) + (x ≤ y) + √(2*x); 4
            """)
    void evaluates(String text, double expected) {
        assertThat(at(text, 2, 3)).isCloseTo(expected, within(1e-13));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            sin(x; ends where ')'
            x +; ends where a number
            2x; write * for a product
            x(y); write * for a product
            0,5; decimal comma
            sin(0,5); decimal comma
            max(0,5, x); decimal comma
            0 < x < 1; do not chain
            !x > 0; ambiguous
            x = 1; write ==
            x & y; write &&
            sqr(x); did you mean 'sqrt'
            ln(x); 'log'
            sin x; is a function
            atan2(x); takes 2 arguments
            e^x; write exp
            omega; define it with let.omega
            1e999; too large
            sqrt(-1); has no value
            1/0; is infinite
            ${env:HOME}; expected a number
            """)
    void refuses(String text, String cause) {
        assertThatThrownBy(() -> compile(text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("here: ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            m > 0; NaN
            m <= 0; NaN
            m == m; NaN
            m != 0; NaN
            !m; NaN
            if(m > 0, 1, 2); NaN
            max(m, 0); NaN
            x < 0 && m > 0; NaN
            x > 0 || m > 0; NaN
            x > 0 && m > 0; 0
            m > 0 || x < 0; 1
            if(x > 0, m, 2); 2
            """)
    void aMissingValueShowsUnlessItCannotMatter(String text, double expected) {
        assertThat(Double.valueOf(at(text, -1, 0, "m", "sqrt(x)"))).isEqualTo(Double.valueOf(expected));
    }

    @Test
    void angleStaysInItsHalfOpenTurn() {
        assertThat(at("angle(x, y)", 1, -0.0)).isZero();
        assertThat(at("angle(x, y)", -0.0, 0)).isZero();
        assertThat(at("angle(x, y)", -1, -0.0)).isEqualTo(Math.PI);
        assertThat(at("angle(x, y)", 1, -1e-300)).isEqualTo(Math.nextDown(2 * Math.PI));
    }

    @Test
    void knowsWhatItDependsOnAfterFolding() {
        assertThat(compile("a * exp(u) + 1", "a", "1 - 1").isConstant()).isTrue();
        assertThat(compile("if(a > 0, x, u)", "a", "2").dependsOnSolution()).isFalse();
        assertThat(compile("if(a > 0, x, u)", "a", "0").variesInSpace()).isFalse();
        assertThat(compile("x^0 + (0 && y > 1)").isConstant()).isTrue();
        assertThat(compile("v").dependsOnSolution()).isTrue();
        assertThat(compile("z").variesInSpace()).isTrue();
    }

    @Test
    void namesComeInAnyOrderKeepTheirCaseAndFormNoCycle() {
        assertThat(at("A - a + X", 2, 3, "A", "10*a", "a", "y", "X", "100")).isEqualTo(127);
        assertThatThrownBy(() -> compile("a", "a", "b + 1", "b", "2*a")).hasMessageContaining("a -> b -> a");
        assertThatThrownBy(() -> compile("Eps", "eps", "1")).hasMessageContaining("did you mean 'eps'");
        assertThatThrownBy(() -> compile("1", "x", "1")).hasMessageContaining("already has a meaning");
        assertThatThrownBy(() -> compile("1", "a-b", "1")).hasMessageStartingWith("let.a-b");
    }

    @Test
    void aNameThatDoublesAtEachStepIsComputedOnce() {
        String[] lets = new String[2 * 100];
        for (int n = 0; n < 100; n++) {
            lets[2 * n] = "a" + n;
            lets[2 * n + 1] = n == 0 ? "x" : "a" + (n - 1) + " + a" + (n - 1);
        }
        assertThat(at("a99", 1, 0, lets)).isEqualTo(0x1p99);
    }

    @Test
    void refusesPastItsLimits() {
        for (String opening : List.of("(", "-", "x^", "sin(", "!")) {
            assertThatThrownBy(() -> compile(opening.repeat(20_000) + "x"))
                    .hasMessageContaining("nested more than 200");
        }
        assertThatThrownBy(() -> compile("x" + " + y".repeat(30_000))).hasMessageContaining("20000 operations");
        assertThat(at("x" + " + y".repeat(15_000), 1, 2)).isEqualTo(30_001);
    }

    @Test
    void aWaveAcrossTheAxesNeedsNoSineForEachPointAndKeepsItsZeros() {
        Graph graph = new Graph();
        Node sum = graph.apply(Operation.ADD, graph.input(0), graph.input(1));
        Program program = new Program(graph.apply(Operation.SIN, sum));
        assertThat(program.perRow).extracting(Program.Step::operation).containsOnly(Operation.MULTIPLY, Operation.ADD);

        assertThat(at("sin(pi*(x - y))", 0.3, 0.3)).isZero();
        assertThat(at("cos(-(3*x - 2*y + z)/7)", 0.3, 0.8)).isCloseTo(Math.cos(4.3 / 7), within(1e-15));
        assertThat(at("sin(2/(x + y))", 0.3, 0.7)).isCloseTo(Math.sin(2), within(1e-15));
    }

    @Test
    void aProductOfFunctionsOfOneCoordinateCostsOneMultiplicationForEachPoint() {
        Graph graph = new Graph();
        Node ofX = graph.apply(Operation.EXP, graph.input(0));
        Node ofY = graph.apply(Operation.COS, graph.input(1));
        Program program = new Program(graph.apply(Operation.MULTIPLY, ofX, ofY));
        assertThat(program.perRow).extracting(Program.Step::operation).containsExactly(Operation.MULTIPLY);
    }

    @Test
    void allocatesNothingOnceWarm() {
        Evaluator evaluator = compile("if(x < y, exp(x*y), u^3) + sin(x)").evaluator();
        double[] x = new double[64];
        double[] out = new double[64];
        double[][] fields = {new double[64]};
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        evaluator.row(x, 64, 0, 0, fields, out);
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int n = 0; n < 10_000; n++) {
            x[0] = evaluator.at(n, 0, 0, fields[0]);
            evaluator.row(x, 64, 0, 0, fields, out);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000);
    }
}
