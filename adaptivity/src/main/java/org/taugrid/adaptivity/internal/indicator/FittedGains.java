package org.taugrid.adaptivity.internal.indicator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.mesh.Run;

/**
 * The gain of refining along a fitted wall or jump. Beside it τ shows an erratic error of order h² itself, whereas elsewhere it shows
 * one of N² contributions to such an error, N being the level's cells along the surface. And a patch edge that crosses a jump costs more accuracy
 * than the patch saves, so all of a level's surface gets one gain. Only a singularity on it is refined by itself.
 */
final class FittedGains {
    /** The cells at which the two count alike. On 60 random holes and inclusions, 64 and 1024 took 4% more points. */
    private static final double WAVES = 256;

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
        double along = Math.pow((double) fitted.size(), 1.0 / (lattice.dimension() - 1));
        double share = Math.min(1, Math.pow(WAVES / along, 2));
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

    /**
     * Hands gains on to the points beside and behind a curved cut, which have no τ of their own. Otherwise a block that holds only a
     * sliver of the domain would stay coarse, and put a patch's edge on the cut.
     */
    static void extendIntoCuts(Grid twin, double[] gains) {
        // A rotated patch sees the box's sides as cuts, and would spend its points where a layer leaves the box.
        List<Run> beside = IntStream.range(0, twin.lattice().frame().isUpright() ? twin.runCount() : 0)
                .mapToObj(twin::run)
                .filter(run -> run.closure != null
                        && (isBesideCurvedCut(run) || !run.closure.fitted().isEmpty()))
                .toList();
        double[] own = beside.stream()
                .mapToDouble(run -> isBesideCurvedCut(run)
                        ? Arrays.stream(run.steps)
                                .mapToDouble(step -> gains[run.start + step])
                                .max()
                                .orElseThrow()
                        : gains[run.start])
                .toArray();
        for (int n = 0; n < own.length; n++) {
            Run run = beside.get(n);
            for (int step : run.steps) {
                if (step == 0 || twin.kind(run.start + step) == PointKind.OUTSIDE) {
                    gains[run.start + step] = Math.max(gains[run.start + step], own[n]);
                }
            }
        }
    }

    static boolean isBesideCurvedCut(Run run) {
        return run.closure != null && run.closure.isBesideCurvedCut();
    }
}
