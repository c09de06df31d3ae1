package org.taugrid.adaptivity.internal.indicator;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.taugrid.internal.estimate.SmoothnessIndicator;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.operator.LevelOperator;

/**
 * The gain of refining beside a jump that a level makes a staircase of. There τ is no guide: it is huge where the twin's
 * staircase differs from the level's, and nothing where they agree by chance.
 *
 * <p>The jump is misplaced by about a cell, so the error is about the second difference. To halve it the whole jump must
 * be refined, so a point gains only its cell's share of the domain's length. All of a level's jump gets one gain, since
 * every patch edge that crosses it adds an error of first order. Only a singularity on it is refined by itself.
 */
final class InterfaceIndicator {
    /** The twin's cells over which the steps disturb τ. */
    private static final int REACH = 3;

    /** Errors elsewhere partly cancel and those of a staircase do not, so it counts this many times its share. */
    private static final double SHARE = 8;

    /** A slope that breaks this many times as sharply as on the coarsest level does so at a singularity. */
    private static final double SINGULAR = 1.5;

    private final boolean integrates;
    private double usualSlope = Double.NaN;

    InterfaceIndicator(boolean integrates) {
        this.integrates = integrates;
    }

    /** Replaces the gains at a twin's points beside a level's stairs, given the level's solution at those points. */
    void setGains(Grid level, LevelOperator twin, double[] values, double[] gains) {
        if (!level.hasStairs()) {
            return;
        }
        Grid grid = twin.grid;
        Lattice lattice = grid.lattice();
        Region cells = lattice.cellsOver(level.lattice(), level.lattice().cellsAround(level.stairs()));
        for (Piece piece : grid.pieces(lattice.corners(lattice.growCells(cells, REACH)))) {
            Arrays.fill(gains, piece.start(), piece.start() + piece.length(), 0);
        }
        List<Piece> beside = grid.pieces(lattice.corners(lattice.growCells(cells, 1)));
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        double poorest = Double.POSITIVE_INFINITY;
        for (Piece piece : beside) {

            for (int n = 0; n < piece.length(); n++) {
                gains[piece.start() + n] =
                        SmoothnessIndicator.of(grid, values, new Piece(piece.run(), piece.skip() + n, 1));
                errors.accept(gains[piece.start() + n]);
                poorest = Math.min(poorest, Math.abs(twin.diagonal(0, piece.run(), piece.skip() + n)));
            }
        }
        usualSlope = usualSlope > 0 ? usualSlope : errors.getMax() / lattice.spacing(0);
        double share = SHARE / (double) Math.max(lattice.cells(0), Math.max(lattice.cells(1), lattice.cells(2)));
        // It is the poorer conductor that spreads the error.
        double unit = integrates ? poorest * lattice.cellVolume() : 1;
        for (Piece piece : beside) {
            for (int point = piece.start(); point < piece.start() + piece.length(); point++) {
                double excess = gains[point] / (SINGULAR * usualSlope * lattice.spacing(0));
                double own = excess > 1 ? gains[point] * Math.min(1, share * excess * excess) : 0;
                gains[point] = unit * Math.max(share * errors.getAverage(), own);
            }
        }
    }
}
