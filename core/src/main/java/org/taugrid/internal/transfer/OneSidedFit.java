package org.taugrid.internal.transfer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.taugrid.internal.geometry.LeastSquares;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;

/**
 * The value or a derivative at a place between a wall or a jump and the last points on its side, from the polynomial that fits those
 * points best: moving least squares (Lancaster and Šalkauskas 1981). The errors of those points are erratic, and a polynomial
 * through them would magnify that many times.
 */
final class OneSidedFit {
    /** Weights are (1 + distance²) to minus this. On an insulated hole, 2 left twice the error, and 6 gained nothing. */
    private static final int FADING = 4;

    private final Grid grid;
    private final int degree;
    private final int terms;
    private final int dimension;

    private record Point(long[] index, int number, double[] terms, double weight) {}

    OneSidedFit(Grid grid, int degree) {
        this.grid = grid;
        this.degree = degree;
        dimension = grid.dimension();
        terms = (degree + 1) * (degree + 2) * (dimension == 3 ? degree + 3 : 3) / 6;
    }

    /**
     * Adds the weights at a place in a cell, of the derivative along an axis or, for −1, of the value. Takes some points on its
     * side, and returns false if too few are joined to those.
     */
    boolean addWeights(long[] cell, double[] fraction, List<long[]> seen, int slope, SparseMap into) {
        List<Point> points = new ArrayList<>();
        Set<Integer> taken = new HashSet<>();
        seen.forEach(index -> take(index, cell, fraction, taken, points));
        for (int n = 0; n < points.size(); n++) {
            Point from = points.get(n);
            for (int side = 0; side < 2 * dimension; side++) {
                long[] next = from.index.clone();
                next[side / 2] += Slots.side(side, 0);
                int low = side % 2 == 0 ? number(next) : from.number;
                if (low >= 0 && !grid.fit().isBroken(low, side / 2) && !grid.isBarrier(from.number)) {
                    take(next, cell, fraction, taken, points);
                }
            }
        }

        if (points.size() < terms + dimension) {
            return false;
        }
        LeastSquares fit = new LeastSquares(terms, 1);
        points.forEach(point -> fit.add(point.weight, point.terms, new double[1]));
        double[] influence = fit.influence(slope + 1);
        double[] weights = new double[points.size()];
        double[] moments = new double[terms];
        for (int n = 0; n < weights.length; n++) {
            Point point = points.get(n);
            for (int term = 0; term < terms; term++) {
                weights[n] += point.weight * influence[term] * point.terms[term];
            }
            LeastSquares.add(moments, weights[n], point.terms);
        }
        // The points of a narrow gap lie on too few lines to tell all the terms apart.
        moments[slope + 1]--;
        if (!Arrays.stream(moments).allMatch(moment -> Math.abs(moment) < 1e-6)) {
            return false;
        }
        for (int n = 0; n < weights.length; n++) {
            into.add(
                    points.get(n).number,
                    slope < 0 ? weights[n] : weights[n] / grid.lattice().spacing(slope));
        }
        return true;
    }

    private int number(long[] index) {
        return grid.layout().number(index[0], index[1], index[2]);
    }

    /** Half a ball whose radius exceeds the degree by a little over a cell holds about twice as many points as there are terms. */
    private void take(long[] index, long[] cell, double[] fraction, Set<Integer> taken, List<Point> points) {
        double[] way = new double[3];
        Arrays.setAll(way, a -> (double) (index[a] - cell[a]) - fraction[a]);
        int number = number(index);
        if (Vectors.length(way) < degree + 1.2
                && number >= 0
                && grid.kind(number).hasValue()
                && taken.add(number)) {
            points.add(new Point(index, number, monomials(way), Math.pow(1 + Vectors.dot(way, way), -FADING)));
        }
    }

    /** Returns 1, x, y, x², xy, …: each degree is the last times one coordinate, taken in order so that none comes twice. */
    private double[] monomials(double[] way) {
        double[] values = new double[terms];
        int[] lastAxis = new int[terms];
        values[0] = 1;
        for (int from = 0, next = 1; next < terms; from++) {
            for (int a = lastAxis[from]; a < dimension; a++) {
                lastAxis[next] = a;
                values[next++] = values[from] * way[a];
            }
        }
        return values;
    }
}
