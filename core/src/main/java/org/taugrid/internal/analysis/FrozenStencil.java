package org.taugrid.internal.analysis;

import java.util.Arrays;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.stencil.RowAssembly;
import org.taugrid.internal.operator.stencil.StencilMatrix;
import org.taugrid.internal.operator.stencil.StencilOperator;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Domain;
import org.taugrid.spi.Matrix;

/** The equation of one point, taken to hold at every point; the weights are by {@linkplain Slots slot}. */
public record FrozenStencil(int dimension, double[] weights) {
    static FrozenStencil of(Matrix matrix, int point) {
        double[] weights = new double[Slots.count(matrix.dimension())];
        Arrays.setAll(weights, s -> matrix.weight(point, Slots.offset(s, 0), Slots.offset(s, 1), Slots.offset(s, 2)));
        return new FrozenStencil(matrix.dimension(), weights);
    }

    /** Returns the largest magnitude of a weight. */
    double size() {
        return Arrays.stream(weights).map(Math::abs).max().orElseThrow();
    }

    /** Returns the sum of the weights times their offsets along some axes. */
    public double moment(int... axes) {
        double sum = 0;
        for (int slot = 0; slot < weights.length; slot++) {
            double term = weights[slot];
            for (int axis : axes) {
                term *= Slots.offset(slot, axis);
            }
            sum += term;
        }
        return sum;
    }

    /** Returns the least magnitude of the symbol at the high frequencies over its greatest anywhere (Guide eq. 2.1). */
    double hEllipticity(int halved) {
        double least = -Frequencies.maximum(dimension, box -> n -> extreme(box.get(n), halved, -1));
        return least / Frequencies.maximum(dimension, box -> n -> extreme(box.get(n), 0, 1));
    }

    /** Returns the largest sign × |symbol| among the harmonics that are high along one of some axes, or among all. */
    private double extreme(double[] theta, int highAxes, int sign) {
        double extreme = Double.NEGATIVE_INFINITY;
        for (int harmonic = 0; harmonic < 1 << dimension; harmonic++) {
            if (highAxes == 0 || (harmonic & highAxes) != 0) {
                double real = 0;
                double imaginary = 0;
                for (int slot = 0; slot < weights.length; slot++) {
                    double phase = 0;
                    for (int a = 0; a < dimension; a++) {
                        phase += (theta[a] + Math.PI * (harmonic >> a & 1)) * Slots.offset(slot, a);
                    }
                    real += weights[slot] * Math.cos(phase);
                    imaginary += weights[slot] * Math.sin(phase);
                }
                extreme = Math.max(extreme, sign * Math.hypot(real, imaginary));
            }
        }
        return extreme;
    }

    /** Returns this plus a multiple of the identity, on the points that are even along some axes, given as bits. */
    PeriodicOperator operator(int halved, double shift) {
        int[] reach = new int[dimension];
        Arrays.setAll(reach, a -> 1 + (halved >> a & 1));
        return new PeriodicOperator(reach, (source, d) -> {
            if (((source | PeriodicOperator.classAt(source, d)) & halved) != 0) {
                return 0;
            }
            int slot = Slots.of(-d[0] >> (halved & 1), -d[1] >> (halved >> 1 & 1), -d[2] >> (halved >> 2));
            return weights[slot] + (slot == Slots.CENTRE ? shift : 0);
        });
    }

    /** Returns a box of so many cells along each axis, with this equation inside it and zero on its sides. */
    StencilOperator window(long[] cells, Workers workers) {
        Domain box = dimension == 2 ? Domain.box(0, 1, 0, 1) : Domain.box(0, 1, 0, 1, 0, 1);
        Grid grid = Grid.algebraic(
                Lattice.over(box, cells),
                (i, j, k) -> i % cells[0] != 0 && j % cells[1] != 0 && (dimension == 2 || k % cells[2] != 0));
        StencilOperator operator = StencilOperator.algebraic(grid, workers, new Work());
        StencilMatrix matrix = operator.target().matrix();
        RowAssembly rows = new RowAssembly(grid.dimension(), true);
        rows.open(1);
        rows.put(0, weights);
        for (int id = 0; id < grid.runCount(); id++) {
            rows.storeIn(matrix, grid.run(id));
        }
        return operator;
    }

    /** Returns the number of the point of a class next to a grid's middle, whose indices must be even. */
    static int middle(Grid grid, int pointClass) {
        Lattice lattice = grid.lattice();
        return grid.layout()
                .number(
                        lattice.cells(0) / 2 + (pointClass & 1),
                        lattice.cells(1) / 2 + (pointClass >> 1 & 1),
                        lattice.cells(2) / 2 + (pointClass >> 2));
    }
}
