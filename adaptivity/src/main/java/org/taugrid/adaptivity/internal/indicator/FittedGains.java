package org.taugrid.adaptivity.internal.indicator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;

/**
 * The gain of refining along a fitted wall or jump. Beside it τ shows an erratic error of order h² itself, whereas elsewhere it shows
 * one of N² contributions to such an error, N being the cells along the box. And a patch edge that crosses a jump costs more accuracy
 * than the patch saves, so all of a level's surface gets one gain. Only a singularity on it is refined by itself.
 */
final class FittedGains {
    /** The cells at which the two count alike. On a round inclusion, at contrasts from 1e-4 to 1e4, 16 and 64 took more points. */
    private static final double WAVES = 32;

    /** The twin's cells from which a tag would reach the surface. */
    private static final int REACH = 3;

    /** All get the gain that this share of them stay under. */
    private static final double QUANTILE = 0.97;

    /** A gain this many times that, as much as one level takes off a smooth solution's, is a singularity's. */
    private static final double SINGULAR = 16;

    private FittedGains() {}

    /** Replaces the gains at a twin's points near its fitted cells. */
    static void level(Grid twin, double[] gains) {
        Lattice lattice = twin.lattice();
        Region fitted = twin.fit().region();
        double share = Math.min(1, Math.pow(WAVES / (double) Math.max(lattice.cells(0), lattice.cells(1)), 2));
        int[] beside = points(twin, lattice.growCells(fitted, 1));
        for (int point : beside) {
            gains[point] *= share;
        }
        int[] near = points(twin, lattice.growCells(fitted, REACH));
        double[] sorted =
                Arrays.stream(near).mapToDouble(point -> gains[point]).sorted().toArray();
        double usual = sorted.length == 0 ? 0 : sorted[(int) (QUANTILE * sorted.length)];
        for (int point : near) {
            gains[point] = gains[point] > SINGULAR * usual ? gains[point] : usual;
        }
    }

    private static int[] points(Grid grid, Region cells) {
        return grid.pieces(grid.lattice().corners(cells)).stream()
                .flatMapToInt(piece -> IntStream.range(piece.start(), piece.start() + piece.length()))
                .toArray();
    }
}
