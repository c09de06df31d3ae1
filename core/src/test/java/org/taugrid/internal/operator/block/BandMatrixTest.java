package org.taugrid.internal.operator.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.internal.parallel.Workers;

class BandMatrixTest {
    /** A zero diagonal forces exchanges, and one matrix serves every size, as it does every line of a grid. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 50})
    void theSolutionSatisfiesTheEquationsWithTheSameBitsOnThreads(double diagonal) {
        Random random = new Random(7);
        BandMatrix matrix = new BandMatrix();
        Workers workers = Workers.eager(3);
        for (int draw = 0; draw < 60; draw++) {
            int size = 2 * (1 + random.nextInt(60));
            int half = 1 + random.nextInt(30);
            boolean transposed = random.nextBoolean();
            double[][] dense = new double[size][size];
            for (int row = 0; row < size; row++) {
                for (int column = Math.max(0, row - half); column <= Math.min(size - 1, row + half); column++) {
                    dense[row][column] = random.nextGaussian() * (row == column ? diagonal : 1);
                }
            }
            double[] right = random.doubles(size).toArray();
            double[] x = solve(matrix, dense, half, transposed, right, null);
            assertThat(solve(matrix, dense, half, transposed, right, workers)).isEqualTo(x);
            double largest = Arrays.stream(x).map(Math::abs).max().orElseThrow();
            for (int row = 0; row < size; row++) {
                double sum = 0;
                for (int column = 0; column < size; column++) {
                    sum += (transposed ? dense[column][row] : dense[row][column]) * x[column];
                }
                assertThat(sum).isCloseTo(right[row], within(1e-10 * (1 + largest)));
            }
        }
    }

    private static double[] solve(
            BandMatrix matrix, double[][] dense, int half, boolean transposed, double[] right, Workers workers) {
        matrix.reset(dense.length, half);
        for (int row = 0; row < dense.length; row++) {
            for (int column = 0; column < dense.length; column++) {
                if (dense[row][column] != 0) {
                    matrix.add(row, column, dense[row][column]);
                }
            }
        }
        if (transposed) {
            matrix.transpose();
        }
        matrix.factor(workers);
        double[] x = right.clone();
        matrix.solve(x);
        return x;
    }
}
