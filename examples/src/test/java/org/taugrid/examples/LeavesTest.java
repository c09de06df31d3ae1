package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.solution.Leaves;

/** The cells that are written and drawn fill the domain, and none is inside out. */
class LeavesTest {
    private static final int[][] TRIANGLES = {{0, 1, 3}, {0, 3, 2}};
    private static final int[][] TETRAHEDRA = {
        {0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}
    };

    private static DoubleSummaryStatistics volumes(String keys) {
        DoubleSummaryStatistics volumes = new DoubleSummaryStatistics();
        for (Leaves leaves : Stated.of("equation.source = 1; " + keys).solve().leaves()) {
            List<double[]> points = new ArrayList<>();
            leaves.forEachPoint((x, y, z, fields) -> points.add(new double[] {x, y, z}));
            leaves.forEachCell(corners -> volumes.accept(Stream.of(corners.length == 4 ? TRIANGLES : TETRAHEDRA)
                    .mapToDouble(simplex -> volume(IntStream.of(simplex)
                            .mapToObj(n -> points.get(corners[n]))
                            .toList()))
                    .sum()));
        }
        return volumes;
    }

    private static double volume(List<double[]> simplex) {
        double[][] e = {{}, {}, {0, 0, 3}};
        for (int n = 1; n < simplex.size(); n++) {
            double[] end = simplex.get(n);
            e[n - 1] = IntStream.range(0, 3)
                    .mapToDouble(a -> end[a] - simplex.get(0)[a])
                    .toArray();
        }
        return IntStream.range(0, 3)
                        .mapToDouble(a -> e[0][a]
                                * (e[1][(a + 1) % 3] * e[2][(a + 2) % 3] - e[1][(a + 2) % 3] * e[2][(a + 1) % 3]))
                        .sum()
                / 6;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "0.75 # domain.cut.h = x >= 0.5 && y >= 0.5; boundary.h.type = neumann",
                "0.75 # domain.cut.h = x > 0.5 && y > 0.5; boundary.h.type = neumann",
                "0.75 # domain.cut.h = x >= 0.5 && y >= 0.5; boundary.h.type = neumann; adapt.max-points = 9000",
                "0.75 # domain.cut.h = x >= 0.5 && y >= 0.5; boundary.h.type = neumann; domain.z = 0, 1",
                "0.5 # domain.cut.h = x + y >= 1",
                "1 # domain.cut.h = x >= 0.5 && y == 0.5"
            })
    void straightCutsLeaveTheExactVolume(double volume, String keys) {
        DoubleSummaryStatistics volumes = volumes("grid.cells = 16; " + keys);
        assertThat(volumes.getMin()).isPositive();
        assertThat(volumes.getSum()).isCloseTo(volume, within(1e-6));
    }

    /** A chord of length c lies c² / 8r from a sphere of radius r, and no chord is longer than a cell's diagonal. */
    @Test
    void ballsAndDiscsHaveNoInvertedCell() {
        Random random = new Random(5);
        for (int draw = 0; draw < 12; draw++) {
            boolean space = draw % 2 == 0;
            boolean hole = draw % 4 < 2;
            double r = draw < 4 ? 0.375 : 0.2 + 0.2 * random.nextDouble();
            double x = draw < 4 ? 0.5 : 0.45 + 0.1 * random.nextDouble();
            DoubleSummaryStatistics volumes =
                    volumes("grid.cells = 24; " + (space ? "domain.z = 0, 1; " : "") + "domain.cut.h = (x - " + x
                            + ")^2 + (y - 0.5)^2" + (space ? " + (z - 0.5)^2" : "") + (hole ? " < " : " > ") + r * r);
            double ball = space ? 4 * Math.PI * r * r * r / 3 : Math.PI * r * r;
            double surface = (space ? 3 : 2) * ball / r;
            assertThat(volumes.getMin()).isPositive();
            assertThat(volumes.getSum()).isCloseTo(hole ? 1 - ball : ball, within(surface * 3 / (24 * 24) / (8 * r)));
        }
    }
}
