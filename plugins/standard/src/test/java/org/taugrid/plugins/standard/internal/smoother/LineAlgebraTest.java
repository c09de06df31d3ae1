package org.taugrid.plugins.standard.internal.smoother;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recurrences of line elimination agree with full matrices. */
class LineAlgebraTest {
    private final Random random = new Random(1983);

    private double[][] band(int length) {
        return new double[][] {
            random.doubles(length, -1, 1).toArray(),
            random.doubles(length, 2.1, 3).toArray(),
            random.doubles(length, -1, 1).toArray()
        };
    }

    private static Tridiagonal factored(double[][] band, boolean ring) {
        int length = band[0].length;
        Tridiagonal line = new Tridiagonal(length, ring);
        System.arraycopy(band[0], 0, line.lower, 0, length);
        System.arraycopy(band[1], 0, line.diagonal, 0, length);
        System.arraycopy(band[2], 0, line.upper, 0, length);
        line.factor();
        return line;
    }

    private static double[] times(double[][] band, double[] values, boolean ring) {
        double[] product = new double[values.length];
        for (int n = 0; n < values.length; n++) {
            for (int m = n - 1; m <= n + 1; m++) {
                boolean exists = ring || (m >= 0 && m < values.length);
                product[n] += exists ? band[m - n + 1][n] * values[Math.floorMod(m, values.length)] : 0;
            }
        }
        return product;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void linesAndRingsAreSolved(boolean ring) {
        for (int length = ring ? 2 : 1; length < 12; length++) {
            double[][] band = band(length);
            double[] known = random.doubles(length).toArray();
            double[] values = times(band, known, ring);
            factored(band, ring).solve(values, 0);
            assertThat(values).containsExactly(known, within(1e-13));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 11})
    void fillInIsThatOfTheFullProduct(int length) {
        double[][] out = band(length);
        double[][] back = band(length);
        Tridiagonal line = factored(band(length), false);
        double[][] columns = new double[length][];
        for (int column = 0; column < length; column++) {
            double[] unit = new double[length];
            unit[column] = 1;
            double[] through = times(back, unit, false);
            line.solve(through, 0);
            columns[column] = times(out, through, false);
        }
        Fill fill = new Fill();
        fill.through(line);
        fill.back(back);
        fill.sumTails();
        for (int row = 1; row < length - 1; row++) {
            fill.row(row, out[0][row], out[1][row], out[2][row]);
            double rest = 0;
            for (int column = 0; column < length; column++) {
                rest += Math.abs(column - row) > 1 ? Math.abs(columns[column][row]) : 0;
            }
            assertThat(new double[] {fill.west, fill.centre, fill.east, fill.rest})
                    .containsExactly(
                            new double[] {columns[row - 1][row], columns[row][row], columns[row + 1][row], rest},
                            within(1e-13));
        }
    }
}
