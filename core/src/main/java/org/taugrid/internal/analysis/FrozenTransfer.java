package org.taugrid.internal.analysis;

import java.util.Arrays;
import java.util.Optional;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.multigrid.MultigridOptions;
import org.taugrid.internal.operator.stencil.StencilOperator;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Matrix;
import org.taugrid.spi.Transfer;

/** The weights that a transfer has where one stencil holds everywhere. */
public final class FrozenTransfer {
    private static final int REACH = 3;
    private static final int HIGHEST_ORDER = 6;
    private static final double ROUNDING = 1e-7;

    private final int dimension;
    private final int halved;
    private final Grid grid;
    private final Transfer transfer;

    private record Pair(Matrix fine, int halved, Optional<Transfer> prolongation) implements Coarsening {
        @Override
        public boolean halves(int axis) {
            return (halved >> axis & 1) != 0;
        }
    }

    FrozenTransfer(FrozenStencil stencil, int halved, MultigridOptions options, boolean restricts, Workers workers) {
        dimension = stencil.dimension();
        this.halved = halved;
        StencilOperator window = stencil.window(new long[] {16, 16, 16}, workers);
        grid = window.grid;
        Matrix fine = window.target().matrix();
        Transfer up = options.prolongation().prolongation(new Pair(fine, halved, Optional.empty()));
        transfer = restricts ? options.restriction().restriction(new Pair(fine, halved, Optional.of(up))) : up;
    }

    /** Returns the weight between a fine point of some class and the point at an offset, 0 if that is not coarse. */
    private double weight(int fine, int[] offset) {
        if ((PeriodicOperator.classAt(fine, offset) & halved) != 0) {
            return 0;
        }
        double product = 1;
        for (int a = 0; a < dimension; a++) {
            int steps = Math.abs(offset[a]);
            if ((halved >> a & 1) == 0) {
                product *= steps == 0 ? 1 : 0;
            } else {
                product *= transfer instanceof Transfer.Separable rule ? rule.weight(steps) : steps <= 1 ? 1 : 0;
            }
        }
        return product != 0 && transfer instanceof Transfer.Pointwise rule
                ? rule.weight(FrozenStencil.middle(grid, fine), offset[0], offset[1], offset[2])
                : product;
    }

    PeriodicOperator asProlongation() {
        return new PeriodicOperator(
                reach(), (source, d) -> weight(PeriodicOperator.classAt(source, d), new int[] {-d[0], -d[1], -d[2]}));
    }

    PeriodicOperator asRestriction() {
        return new PeriodicOperator(reach(), (source, d) -> weight(source, d) / (1 << Integer.bitCount(halved)));
    }

    private int[] reach() {
        int[] reach = new int[dimension];
        Arrays.fill(reach, REACH);
        return reach;
    }

    /** Returns the mean over the fine points of the sum of their weights; 1 if the transfer keeps a smooth field's size. */
    public double gain() {
        double sum = 0;
        for (int fine = 0; fine < 1 << dimension; fine++) {
            sum += moment(fine, new int[3]);
        }
        return sum / (1 << dimension);
    }

    /** Returns the lowest degree of a polynomial that the weights, taken as an interpolation, get wrong (Guide §4.3). */
    public int order() {
        for (int degree = 0; degree < HIGHEST_ORDER; degree++) {
            for (int z = 0; z <= (dimension == 3 ? degree : 0); z++) {
                for (int y = 0; y + z <= degree; y++) {
                    for (int fine = 0; fine < 1 << dimension; fine++) {
                        double value = moment(fine, new int[] {degree - y - z, y, z});
                        if (!(Math.abs(value - (degree == 0 ? 1 : 0)) < ROUNDING)) {
                            return degree;
                        }
                    }
                }
            }
        }
        return HIGHEST_ORDER;
    }

    /** Interpolates the monomial with some powers that is centred on a fine point. */
    private double moment(int fine, int[] powers) {
        int width = 2 * REACH + 1;
        double sum = 0;
        for (int n = 0; n < Math.pow(width, dimension); n++) {
            int[] offset = new int[3];
            double monomial = 1;
            for (int a = 0, rest = n; a < dimension; a++, rest /= width) {
                offset[a] = rest % width - REACH;
                monomial *= Math.pow(offset[a], powers[a]);
            }
            sum += weight(fine, offset) * monomial;
        }
        return sum;
    }
}
