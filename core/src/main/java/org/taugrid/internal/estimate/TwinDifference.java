package org.taugrid.internal.estimate;

import java.util.List;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.field.Norm;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;

/**
 * How far a solution lies from its twin: the solution of the same problem with every mesh size doubled. Their levels
 * correspond, and each pair covers the same region.
 */
public final class TwinDifference {
    private final double[][] norms;
    private double pointNorm;
    private long points;
    private double largest = -1;
    private double[] place = new double[3];

    public TwinDifference(CompositeField fine, CompositeField twin) {
        List<LevelField> levels = twin.levels();
        norms = new double[levels.size()][];
        for (int level = 0; level < levels.size(); level++) {
            norms[level] = measure(fine.levels().get(level), twin.levels().get(level), fine.workers());
        }
    }

    private double[] measure(LevelField fine, LevelField coarse, Workers workers) {
        Interpolation sampling = new Interpolation(fine.grid(), coarse.grid(), 6, workers);
        List<Piece> pieces = coarse.exposed();
        double[][] parts = new double[pieces.size()][4];
        PerWorker<double[]> rows =
                new PerWorker<>(workers, () -> new double[coarse.grid().layout().longestSpan()]);
        workers.forEach(pieces.size(), Workers.streamed(4L * coarse.grid().size()), (p, worker) -> {
            Piece piece = pieces.get(p);
            double[] row = rows.get(worker);
            sampling.piece(fine.values(), piece.run(), piece.skip(), piece.length(), row, 0, worker);
            compare(row, coarse.values(), piece.start(), piece.length(), parts[p]);
        });
        double[] total = new double[3];
        double volume = coarse.grid().lattice().cellVolume();
        for (int p = 0; p < pieces.size(); p++) {
            double share = volume * pieces.get(p).run().volume();
            total[0] = Math.max(total[0], parts[p][0]);
            if (parts[p][0] > largest) {
                Piece piece = pieces.get(p);
                Lattice lattice = coarse.grid().lattice();
                largest = parts[p][0];
                place = lattice.frame()
                        .toWorld(lattice.position(piece.i() + (long) parts[p][3], piece.run().j, piece.run().k));
            }
            total[1] = Math.hypot(total[1], parts[p][1] * Math.sqrt(share));
            total[2] += parts[p][2] * share;
            pointNorm = Math.hypot(pointNorm, parts[p][1]);
            points += pieces.get(p).length();
        }
        return total;
    }

    /** Writes the maximum, 2- and 1-norm of a row's differences from some values, and where the maximum is. */
    private static void compare(double[] row, double[] values, int start, int count, double[] norms) {
        double max = 0;
        double sum = 0;
        for (int n = 0; n < count; n++) {
            double size = Math.abs(row[n] - values[start + n]);
            row[n] = size;
            sum += size;
            if (!(size <= max)) {
                max = Math.max(max, size);
                norms[3] = n;
            }
        }
        norms[0] = max;
        norms[1] = max > 0 ? max * Math.sqrt(Kernels.sumOfSquares(row, count, 1 / max)) : max;
        norms[2] = sum;
    }

    /** Returns the number of points compared: the twin's uncovered unknowns. */
    public long points() {
        return points;
    }

    /** Returns where the difference is largest. */
    double[] placeOfLargest() {
        return place;
    }

    /** Returns the number of levels compared. */
    public int levelCount() {
        return norms.length;
    }

    /** Returns the norm over the uncovered part of one level. */
    public double onLevel(int level, Norm norm) {
        return level < norms.length ? norms[level][norm.ordinal()] : 0;
    }

    public double in(Norm norm) {
        double total = 0;
        for (int level = 0; level < norms.length; level++) {
            total = norm.join(total, onLevel(level, norm));
        }
        return total;
    }

    /** Returns the root mean square over the points, whatever their cells' sizes. */
    public double rms() {
        return pointNorm / Math.sqrt((double) Math.max(1, points));
    }

    /**
     * Returns the largest difference at a level's own points beside a curved cut or jump. The twin lacks most of those, and its values
     * are interpolated from one side, so this shows errors that are erratic from point to point, and those between the points.
     */
    static double besideSurfaces(LevelField fine, LevelField twin) {
        Grid grid = fine.grid();
        Interpolator interpolator = new Interpolator(twin.grid(), 4);
        double largest = 0;
        for (Piece piece : grid.fit().followsLines() ? List.<Piece>of() : fine.exposed()) {
            Run run = piece.run();
            if (run.closure != null && (grid.isFitted(run.start) || run.closure.isBesideCurvedCut())) {
                SparseMap weights = new SparseMap(1, 16);
                weights.startRow(0);
                interpolator.atPoint(grid.lattice(), run.i, run.j, run.k, weights);
                largest = Math.max(largest, Math.abs(fine.values()[run.start] - weights.sum(0, twin.values())));
            }
        }
        return largest;
    }
}
