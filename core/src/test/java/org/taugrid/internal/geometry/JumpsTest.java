package org.taugrid.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.taugrid.cases.Formulas;
import org.taugrid.problem.Expression;

class JumpsTest {
    private static Jumps of(String formula) {
        return new Jumps(List.of(Formulas.of(formula)), 2, 1, false);
    }

    private static double integral(String formula) {
        Expression.Evaluator integrand = Formulas.of(formula).evaluator();
        DoubleSummaryStatistics sum = new DoubleSummaryStatistics();
        new BoxQuadrature(of(formula))
                .forEach(
                        new double[3],
                        new double[] {1, 1, 0},
                        (at, weight) -> sum.accept(weight * integrand.at(at[0], at[1], 0, new double[0])));
        return sum.getSum();
    }

    @Property(seed = "1", tries = 200)
    void bothFacesOfASlabAreFoundHoweverThin(@ForAll long seed) {
        Random random = new Random(seed);
        double middle = 0.2 + 0.6 * random.nextDouble();
        double half = Math.pow(10, -1 - 6 * random.nextDouble());
        assertThat(of("if(abs(x - " + middle + ") < " + half + ", 5, 1 + x)")
                        .along(new double[3], new double[] {1, 0.3, 0}))
                .containsExactly(new double[] {middle - half, middle + half}, within(2e-9));
    }

    @Property(seed = "2", tries = 50)
    void aSpeckHasItsArea(@ForAll long seed) {
        Random random = new Random(seed);
        double radius = Math.pow(10, -1 - 3 * random.nextDouble());
        String disc = "(x - " + (0.2 + 0.6 * random.nextDouble()) + ")^2 + (y - " + (0.2 + 0.6 * random.nextDouble())
                + ")^2 < " + radius + "^2";
        assertThat(integral(disc) / (Math.PI * radius * radius)).isCloseTo(1, within(1e-2));
    }

    @Property(seed = "3", tries = 50)
    void aTriangleHasItsArea(@ForAll long seed) {
        double[] c = new Random(seed).doubles(6, 0.01, 0.99).toArray();
        String corners = Arrays.stream(c).mapToObj(Double::toString).collect(Collectors.joining(", "));
        double area = Math.abs((c[2] - c[0]) * (c[5] - c[1]) - (c[4] - c[0]) * (c[3] - c[1])) / 2;
        assertThat(integral("polygon(" + corners + ")")).isCloseTo(area, within(1e-4));
    }

    @Test
    void aBallHasItsVolume() {
        Expression ball = Formulas.of("(x - 0.6)^2 + (y - 0.27)^2 + (z - 0.49)^2 < 0.16^2");
        Expression.Evaluator inside = ball.evaluator();
        DoubleSummaryStatistics sum = new DoubleSummaryStatistics();
        new BoxQuadrature(new Jumps(List.of(ball), 3, 1, false))
                .forEach(
                        new double[3],
                        new double[] {1, 1, 1},
                        (at, weight) -> sum.accept(weight * inside.at(at[0], at[1], at[2], new double[0])));
        assertThat(sum.getSum() / (4.0 / 3 * Math.PI * Math.pow(0.16, 3))).isCloseTo(1, within(1e-4));
    }

    @Test
    void aSegmentOnASideOfAPolygonHasNoJump() {
        assertThat(of("polygon(0, 0, 1, 0, 0, 1)").mayJump(new double[] {0.2, 0, 0}, new double[] {0.4, 0, 0}))
                .isFalse();
    }

    @Test
    void aKinkIsNoJump() {
        assertThat(of("if(x < 0.4, x, 0.8 - x) + abs(y - 0.1)").along(new double[3], new double[] {1, 1, 0}))
                .isEmpty();
    }
}
