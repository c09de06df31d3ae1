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
    private static final int TASKS = 64;
    private static final double ROUNDING = 1e-13;

    /** A Dirichlet neighbour takes a quarter or a sixth of the diagonal, or more. */
    private static final double TIGHT = 0.1;

    private final Matrix fine;
    private final int dimension;
    private final int halved;

    /** For each point, its weights on the corners around it. */
    private final double[] weights;

    OperatorWeights(Coarsening coarsening, Stencils.View view) {
        fine = coarsening.fine();
        dimension = fine.dimension();
        halved = IntStream.range(0, dimension)
                .filter(coarsening::halves)
                .map(axis -> 1 << axis)
                .sum();
        weights = new double[Math.multiplyExact(fine.size(), 1 << dimension)];
        int[] runs = IntStream.iterate(
                        0,
                        point -> point < fine.size(),
                        point -> point + (fine.isUnknown(point) ? fine.runLength(point) : 1))
                .filter(fine::isUnknown)
                .toArray();
        int longest = Arrays.stream(runs).map(fine::runLength).max().orElse(0);
        int tasks = Math.min(TASKS, 1 + fine.size() / 8192);
        for (int count = 1; count <= Integer.bitCount(halved); count++) {
            int oddAxes = count;
            fine.inParallel(tasks, task -> {
                Weigher weigher = new Weigher(new Stencils(fine, view, longest), longest);
                for (long run = (long) runs.length * task / tasks; run < runs.length * (task + 1L) / tasks; run++) {
                    weigher.weigh(runs[(int) run], oddAxes);
                }
            });
        }
    }

    @Override
    public double weight(int point, int dx, int dy, int dz) {
        int corner = (dx > 0 ? 1 : 0) + (dy > 0 ? 2 : 0) + (dz > 0 ? 4 : 0);
        return (dx | dy | dz) == 0 ? 1 : weights[(point << dimension) + corner];
    }

    /** Works on the points of a run that have the same odd axes: every one, or every other if x is halved. */
    private final class Weigher {
        private final Stencils stencils;
        private final int stride = 1 + (halved & 1);
        private final double[][] summed = new double[27][0];
        private final double[] rowSums;
        private final double[] totals;
        private int start;
        private int first;
        private int length;
        private int odd;

        Weigher(Stencils stencils, int longest) {
            this.stencils = stencils;
            Arrays.setAll(summed, offset -> new double[stencils.at(offset).length]);
            rowSums = new double[longest];
            totals = new double[longest];
        }

        void weigh(int run, int oddAxes) {
            odd = 0;
            for (int axis = 1; axis < dimension; axis++) {
                odd |= ((int) (fine.index(run, axis) & 1) << axis) & halved;
            }
            int oddX = oddAxes - Integer.bitCount(odd);
            if (oddX < 0 || oddX >= stride) {
                return;
            }
            odd |= oddX;
            start = run;
            length = fine.runLength(run);
            first = (int) (fine.index(run, 0) + oddX) & halved & 1;
            stencils.read(start, length);
            sum();
            if (oddAxes == 1) {
                weighEdges();
            } else {
                weighCentres();
            }
        }

        /** Sums the stencils along the axes that are not odd. */
        private void sum() {
            for (int offset = stencils.first(); offset <= stencils.last(); offset++) {
                Arrays.fill(summed[offset], 0, length, 0);
            }
            Arrays.fill(rowSums, 0, length, 0);
            for (int offset = stencils.first(); offset <= stencils.last(); offset++) {
                double[] from = stencils.at(offset);
                double[] to = summed[
                        offset(odd, Stencils.along(offset, 0), Stencils.along(offset, 1), Stencils.along(offset, 2))];
                for (int n = first; n < length; n += stride) {
                    to[n] += from[n];
                    rowSums[n] += from[n];
                }
            }
        }

        /** Returns the number of an offset that counts only along some axes. */
        private static int offset(int axes, int dx, int dy, int dz) {
            return Stencils.CENTRE + dx * (axes & 1) + 3 * dy * (axes >> 1 & 1) + 9 * dz * (axes >> 2);
        }

        private void weighEdges() {
            double[] diagonal = stencils.at(Stencils.CENTRE);
            double[] below = summed[offset(odd, -1, -1, -1)];
            double[] above = summed[offset(odd, 1, 1, 1)];
            for (int n = first; n < length; n += stride) {
                double inverse = diagonal[n] == 0 ? 0 : 1 / diagonal[n];
                double low = below[n] * inverse < 0 ? -below[n] * inverse : 0;
                double high = above[n] * inverse < 0 ? -above[n] * inverse : 0;
                if (rowSums[n] * inverse < TIGHT) {
                    low = low > 0 && isBehindWall(n, -1) ? 0 : low;
                    high = high > 0 && isBehindWall(n, 1) ? 0 : high;
                }
                double total = low + high + leak(start + n, rowSums[n] * inverse);
                weights[(start + n) << dimension] = total > ROUNDING ? low / total : 0.5;
                weights[((start + n) << dimension) + odd] = total > ROUNDING ? high / total : 0.5;
            }
        }

        /** Behind a Neumann wall there is no coarse point, and no Dirichlet value that it could stand for. */
        private boolean isBehindWall(int n, int way) {
            int toward = offset(odd, way, way, way);
            return stencils.at(toward)[n] == 0 && !fine.isUnknown(start + n + stencils.step(toward));
        }

        /**
         * Returns the part of a row's sum, over its diagonal, that draws the point toward zero. What a boundary
         * alongside takes does not: the coarse points on either hand feel that as well.
         */
        private double leak(int point, double rowSum) {
            if (!(rowSum > ROUNDING)) {
                return 0;
            }
            int ends = 0;
            int sides = 0;
            for (int axis = 1; axis < 1 << dimension; axis <<= 1) {
                for (int way = -1; way <= 1; way += 2) {
                    if (!fine.isUnknown(point + stencils.step(offset(axis, way, way, way)))) {
                        ends += (axis & odd) != 0 ? 1 : 0;
                        sides += (axis & odd) != 0 ? 0 : 1;
                    }
                }
            }
            return sides == 0 ? rowSum : rowSum * ends / (ends + sides);
        }

        private void weighCentres() {
            double[] diagonal = stencils.at(Stencils.CENTRE);
            for (int n = first; n < length; n += stride) {
                double inverse = diagonal[n] == 0 ? 0 : 1 / diagonal[n];
                double total =
                        (summed[Stencils.CENTRE][n] - rowSums[n]) * inverse + leak(start + n, rowSums[n] * inverse);
                totals[n] = total > ROUNDING ? -inverse / total : 0;
            }
            for (int corner = 0; corner <= odd; corner++) {
                for (int moved = odd; moved > 0 && (corner & ~odd) == 0; moved = (moved - 1) & odd) {
                    pull(corner, moved);
                }
            }
        }

        /** Adds what reaches the points from a corner through the neighbour that lies toward it along some axes. */
        private void pull(int corner, int moved) {
            int toward = offset(moved, 2 * (corner & 1) - 1, (corner & 2) - 1, (corner >> 1 & 2) - 1);
            int left = odd & ~moved;
            int step = left == 0 ? 0 : stencils.step(toward);
            double even = 1.0 / (1 << Integer.bitCount(left));
            double uncoupled = left == 0 ? 1.0 / (1 << Integer.bitCount(odd)) : 0;
            for (int n = first; n < length; n += stride) {
                int next = start + n + step;
                double share =
                        step != 0 && fine.isUnknown(next) ? weights[(next << dimension) + (corner & left)] : even;
                weights[((start + n) << dimension) + corner] +=
                        totals[n] == 0 ? uncoupled : summed[toward][n] * totals[n] * share;
            }
        }
    }
}
