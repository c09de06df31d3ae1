package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Settings;
import org.taugrid.solution.MatrixSolution;
import org.taugrid.solution.Status;

/** Matrices as people write them are solved from their entries alone. */
class BlackBoxTest {
    private static final int NX = 90;
    private static final int NY = 61;
    private static final double[] FIVE = {0, -1, 0, -1, 4, -1, 0, -1, 0};

    /** Repeats a stencil, with a factor on each row; at the edges the missing weights are lost, or go to the diagonal. */
    private static GridMatrix matrix(double[] stencil, IntToDoubleFunction scale, boolean floats) {
        GridMatrix matrix = new GridMatrix(NX, NY);
        for (int row = 0; row < NX * NY; row++) {
            double factor = scale.applyAsDouble(row);
            for (int slot = 0; slot < 9; slot++) {
                int i = row % NX + slot % 3 - 1;
                int j = row / NX + slot / 3 - 1;
                boolean inside = i >= 0 && i < NX && j >= 0 && j < NY;
                matrix.add(row, inside ? i + NX * j : row, inside || floats ? factor * stencil[slot] : 0);
            }
        }
        return matrix;
    }

    private static boolean isEdge(int row) {
        return row % NX == 0 || row % NX == NX - 1 || row < NX || row >= NX * (NY - 1);
    }

    private static void assertRecovers(GridMatrix matrix) {
        double[] known = new Random(7).doubles(NX * NY).toArray();
        double mean = Arrays.stream(known).average().orElseThrow();
        Arrays.setAll(known, n -> known[n] - mean);
        double[] rightSide = new double[known.length];
        for (int row = 0; row < known.length; row++) {
            for (int slot = 0; slot < 9; slot++) {
                double weight = matrix.weight(row, slot % 3 - 1, slot / 3 - 1);
                rightSide[row] += weight == 0 ? 0 : weight * known[row + slot % 3 - 1 + NX * (slot / 3 - 1)];
            }
        }
        MatrixSolution solution = Stated.TAUGRID.solve(matrix, rightSide, Settings.empty());
        assertThat(solution.status()).isEqualTo(Status.SOLVED);
        assertThat(solution.warnings()).isEmpty();
        assertThat(solution.cycles()).isLessThanOrEqualTo(8);
        assertThat(solution.values()).containsExactly(known, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0 -1 0 -1 4 -1 0 -1 0",
                "0 1 0 1 -4 1 0 1 0",
                "-1 -4 -1 -4 20 -4 -1 -4 -1",
                "0 -0.15 -0.85 -0.15 2.3 -0.15 -0.85 -0.15 0",
                "0 -1 0 -1e-4 2.0002 -1e-4 0 -1 0",
                "0 -50 0 -1 152 -100 0 -1 0"
            })
    void stencils(String weights) {
        assertRecovers(matrix(
                Arrays.stream(weights.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                row -> 1,
                false));
    }

    @Test
    void rowsOfAnyScaleAndSign() {
        Random random = new Random(3);
        assertRecovers(matrix(FIVE, row -> (row % 3 - 0.5) * Math.pow(10, random.nextDouble(-2, 2)), false));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e14})
    void boundaryValuesAsRowsOfTheIdentityOrByPenalty(double diagonal) {
        GridMatrix matrix = matrix(FIVE, row -> diagonal == 1 && isEdge(row) ? 0 : 1e4, false);
        for (int row = 0; row < NX * NY; row++) {
            matrix.add(row, row, isEdge(row) ? diagonal : 0);
        }
        assertRecovers(matrix);
    }

    @Test
    void aSingularMatrixGetsTheZeroMeanAnswerOrARefusal() {
        GridMatrix floating = matrix(FIVE, row -> isEdge(row) ? 2 : 1, true);
        assertRecovers(floating);
        double[] ones = new double[NX * NY];
        Arrays.fill(ones, 1);
        assertThatThrownBy(() -> Stated.TAUGRID.solve(floating, ones, Settings.empty()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("incompatible");
    }

    @Test
    void aFailureNamesTheGridAsTheUserGaveIt() {
        GridMatrix matrix = matrix(new double[] {0, -1, 0, -3, 0.1, 3, 0, -1, 0}, row -> 1, false);
        double[] ones = new double[NX * NY];
        Arrays.fill(ones, 1);
        MatrixSolution solution = Stated.TAUGRID.solve(
                matrix, ones, Settings.empty().with("smoother", "jacobi").with("solver.krylov", "none"));
        assertThat(solution.status()).isEqualTo(Status.DIVERGED);
        assertThat(solution.reason()).contains("on the 90 x 61 grid");
    }
}
