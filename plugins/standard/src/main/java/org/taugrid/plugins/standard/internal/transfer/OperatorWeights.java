package org.taugrid.plugins.standard.internal.transfer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Matrix;
import org.taugrid.spi.Transfer;

/**
 * Interpolation that satisfies the homogeneous equations: P9′ of Hemker et al. (§4), in any dimension. A fine point
 * lies between coarse ones along its odd axes. Its stencil is summed along the other axes, and what remains gives its
 * value from those of neighbours with fewer odd axes: first on edges, then on faces, then in cells.
 *
 * <p>Sets of axes, and the corners of a cell, are written as bits: 1 for x, 2 for y, 4 for z.
 */
final class OperatorWeights implements Transfer.Pointwise {
    private static final int TASK = 4096;

    private final Matrix fine;
    private final int dimension;
    private final int halved;
    private final boolean symmetrized;

    /** For each point, its weights on the corners around it. */
    private final double[] weights;

    /** Takes the weights from the matrix itself, or from its symmetric part. */
    OperatorWeights(Coarsening coarsening, boolean symmetrized) {
        this.symmetrized = symmetrized;
        fine = coarsening.fine();
        dimension = fine.dimension();
        halved = IntStream.range(0, dimension)
                .filter(coarsening::halves)
                .map(axis -> 1 << axis)
                .sum();
        weights = new double[Math.multiplyExact(fine.size(), 1 << dimension)];
        for (int count = 1; count <= Integer.bitCount(halved); count++) {
            int oddAxes = count;
            fine.inParallel((fine.size() + TASK - 1) / TASK, task -> weighAll(task * TASK, oddAxes));
        }
    }

    @Override
    public double weight(int point, int dx, int dy, int dz) {
        return (dx | dy | dz) == 0
                ? 1
                : weights[(point << dimension) + (dx > 0 ? 1 : 0) + (dy > 0 ? 2 : 0) + (dz > 0 ? 4 : 0)];
    }

    private void weighAll(int from, int oddAxes) {
        double[] summed = new double[27];
        for (int point = from; point < Math.min(fine.size(), from + TASK); point++) {
            int odd = fine.isUnknown(point) ? oddAxes(point) : 0;
            if (Integer.bitCount(odd) == oddAxes) {
                sum(point, odd, summed);
                if (oddAxes == 1) {
                    weighEdge(point, odd, summed);
                } else {
                    weighCentre(point, odd, summed);
                }
            }
        }
    }

    private int oddAxes(int point) {
        int odd = 0;
        for (int axis = 0; axis < dimension; axis++) {
            odd |= (int) (fine.index(point, axis) & 1) << axis;
        }
        return odd & halved;
    }

    /** Sums a point's stencil along the axes that are not odd, signed so that its diagonal is positive. */
    private void sum(int point, int odd, double[] summed) {
        Arrays.fill(summed, 0);
        double sign = Math.signum(fine.weight(point, 0, 0, 0));
        for (int dz = 2 - dimension; dz <= dimension - 2; dz++) {
            for (int dy = -1; dy <= 1; dy++) {
                for (int dx = -1; dx <= 1; dx++) {
                    double weight = fine.weight(point, dx, dy, dz);
                    int next = symmetrized ? fine.neighbour(point, dx, dy, dz) : -1;
                    double skew =
                            next >= 0 && fine.isUnknown(next) ? (weight - fine.weight(next, -dx, -dy, -dz)) / 2 : 0;
                    summed[13 + dx * (odd & 1) + 3 * dy * (odd >> 1 & 1) + 9 * dz * (odd >> 2)] +=
                            sign * (weight - skew);
                    summed[13] += sign * skew; // the row keeps its sum
                }
            }
        }
    }

    private void weighEdge(int point, int odd, double[] summed) {
        int step = odd == 1 ? 1 : odd == 2 ? 3 : 9;
        double low = Math.max(0, -summed[13 - step]);
        double high = Math.max(0, -summed[13 + step]);
        double leak = leak(point, odd, summed[13 - step] + summed[13] + summed[13 + step]);
        double total = low + high + leak;
        boolean coupled = total > 1e-13 * Math.abs(fine.weight(point, 0, 0, 0));
        weights[point << dimension] = coupled ? low / total : 0.5;
        weights[(point << dimension) + odd] = coupled ? high / total : 0.5;
    }

    /**
     * Returns the part of a row's sum that draws the point toward zero. What a boundary alongside takes does not: the
     * coarse points on either hand feel that as well.
     */
    private double leak(int point, int odd, double rowSum) {
        if (rowSum <= 1e-14 * Math.abs(fine.weight(point, 0, 0, 0))) {
            return 0;
        }
        int ends = 0;
        int sides = 0;
        for (int axis = 1; axis < 1 << dimension; axis <<= 1) {
            for (int way = -1; way <= 1; way += 2) {
                int next = fine.neighbour(point, way * (axis & 1), way * (axis >> 1 & 1), way * (axis >> 2));
                if (next >= 0 && !fine.isUnknown(next)) {
                    ends += (axis & odd) != 0 ? 1 : 0;
                    sides += (axis & odd) != 0 ? 0 : 1;
                }
            }
        }
        return sides == 0 ? rowSum : rowSum * ends / (ends + sides);
    }

    private void weighCentre(int point, int odd, double[] summed) {
        double rowSum = 0;
        for (double weight : summed) {
            rowSum += weight;
        }
        double total = summed[13] - rowSum + leak(point, odd, rowSum);
        boolean coupled = total > 1e-13 * Math.abs(fine.weight(point, 0, 0, 0));
        for (int corner = 0; corner <= odd; corner++) {
            if ((corner & ~odd) == 0) {
                weights[(point << dimension) + corner] =
                        coupled ? pull(point, odd, corner, summed) / total : 1.0 / (1 << Integer.bitCount(odd));
            }
        }
    }

    /** Returns how much of a corner's value reaches a point through its neighbours on the way there. */
    private double pull(int point, int odd, int corner, double[] summed) {
        double pull = 0;
        for (int moved = odd; moved > 0; moved = (moved - 1) & odd) {
            int dx = (moved & 1) * (2 * (corner & 1) - 1);
            int dy = (moved >> 1 & 1) * ((corner & 2) - 1);
            int dz = (moved >> 2) * ((corner >> 1 & 2) - 1);
            int left = odd & ~moved;
            int next = left == 0 ? -1 : fine.neighbour(point, dx, dy, dz);
            double share = next >= 0 && fine.isUnknown(next)
                    ? weights[(next << dimension) + (corner & left)]
                    : 1.0 / (1 << Integer.bitCount(left));
            pull -= summed[13 + dx + 3 * dy + 9 * dz] * share;
        }
        return pull;
    }
}
