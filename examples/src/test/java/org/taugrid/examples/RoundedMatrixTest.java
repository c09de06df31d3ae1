package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.GridMatrix;
import org.taugrid.settings.Settings;
import org.taugrid.solution.MatrixSolution;
import org.taugrid.solution.Status;

/** Singular matrices whose entries were rounded on their way through a file. */
class RoundedMatrixTest {
    private static final int NX = 24;
    private static final int SIZE = NX * 17;

    private static double rounded(double value, String format) {
        return switch (format) {
            case "float" -> (float) value;
            case "float as text" -> Double.parseDouble(Float.toString((float) value));
            default -> Double.parseDouble(String.format(Locale.ROOT, format, value));
        };
    }

    /** A network of random conductances; with a drift, only the columns sum to zero. No link crosses a wall. */
    private static GridMatrix network(String format, double drift, int wall, double shift) {
        Random random = new Random(3);
        GridMatrix matrix = new GridMatrix(NX, SIZE / NX);
        double[] diagonal = new double[SIZE];
        for (int row = 0; row < SIZE; row++) {
            for (int other : new int[] {row % NX > 0 && row % NX != wall ? row - 1 : -1, row - NX}) {
                if (other >= 0) {
                    double link = 0.2 + random.nextDouble();
                    matrix.add(row, other, rounded(-link - drift, format)).add(other, row, rounded(-link, format));
                    diagonal[other] += link + drift;
                    diagonal[row] += link;
                }
            }
        }
        for (int row = 0; row < SIZE; row++) {
            matrix.add(row, row, rounded(diagonal[row] + (row % NX >= wall ? shift : 0), format));
        }
        return matrix;
    }

    private static MatrixSolution solve(GridMatrix matrix, IntToDoubleFunction rightSide) {
        return Stated.TAUGRID.solve(
                matrix, IntStream.range(0, SIZE).mapToDouble(rightSide).toArray(), Settings.empty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"%.4e", "%.5e", "%.6f", "%.9e", "float", "float as text"})
    void isKnownToBeSingular(String format) {
        GridMatrix matrix = network(format, 0, 0, 0);
        assertThatThrownBy(() -> solve(matrix, row -> 1)).hasMessageContaining("incompatible");
        MatrixSolution exact = solve(network("%.17e", 0, 0, 0), row -> Math.cos(2 * Math.PI * row / SIZE));
        MatrixSolution solution = solve(matrix, row -> rounded(Math.cos(2 * Math.PI * row / SIZE), format));
        assertThat(solution.status()).isEqualTo(Status.SOLVED);
        assertThat(solution.warnings()).singleElement().asString().contains("taken as singular");
        assertThat(solution.values()).containsExactly(exact.values(), within(1e-3));
    }

    @Test
    void columnsThatSumToZeroNeedCompatibleDataToo() {
        assertThatThrownBy(() -> solve(network("%.5e", 0.3, 0, 0), row -> 1))
                .hasMessageContaining("its columns sum to zero");
        assertThatThrownBy(() -> solve(network("%.5e", 0, 5, 1), row -> 1))
                .hasMessageContaining("the 85 unknowns coupled to row 1");
    }

    /** (A + ε) x = ε is solved by x = 1. */
    @Test
    void aSmallShiftThatTheDigitsShowIsKept() {
        assertThat(solve(network("%.17e", 0, 0, 1e-6), row -> 1e-6).values())
                .containsOnly(new double[] {1}, within(1e-6));
        GridMatrix whole = new GridMatrix(NX, SIZE / NX);
        for (int row = 0; row < SIZE; row++) {
            whole.add(row, row, 1e-6);
            for (int other : new int[] {row % NX > 0 ? row - 1 : -1, row - NX}) {
                if (other >= 0) {
                    whole.add(row, other, -1)
                            .add(other, row, -1)
                            .add(row, row, 1)
                            .add(other, other, 1);
                }
            }
        }
        assertThat(solve(whole, row -> 1e-6).values()).containsOnly(new double[] {1}, within(1e-6));
    }
}
