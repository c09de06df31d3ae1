package org.taugrid.internal.cycle;

import java.util.List;
import org.taugrid.internal.equation.Kernels;
import org.taugrid.internal.equation.Operator;
import org.taugrid.internal.equation.Weights;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Run;

/**
 * Extra Gauss–Seidel sweeps around the few points whose residuals are far above the rest (Guide §5.7). Coarse grids
 * misjudge a residual that lies near a singularity, so it must be gone from there before it is transferred. Nothing
 * here knows where singularities are.
 */
final class LocalRelaxation {
    private static final double STANDS_OUT = 4;
    private static final int RADIUS = 3;
    private static final int SWEEPS = 4;

    private final Tier tier;
    private List<Piece> pieces = List.of();
    private boolean requested;

    LocalRelaxation(Tier tier) {
        this.tier = tier;
    }

    void request() {
        requested = true;
    }

    void forget() {
        pieces = List.of();
        requested = false;
    }

    boolean isActive() {
        return !pieces.isEmpty();
    }

    /** Looks for hot spots, if that was asked for, and cools them. */
    void searchIfRequested() {
        if (!requested) {
            return;
        }
        requested = false;
        Grid grid = tier.grid;
        double[] changes = pendingChanges();
        double threshold = STANDS_OUT * Math.sqrt(Kernels.sumOfSquares(changes, changes.length, 1) / grid.unknowns());
        Region hot = grid.points(point -> Math.abs(changes[point]) > threshold);
        List<Piece> found = grid.pieces(grid.lattice().growPoints(hot, RADIUS));
        long count = 0;
        for (Piece piece : found) {
            count += piece.length();
        }
        // Trouble that is everywhere is the smoother's job.
        if (count > 0 && count <= grid.unknowns() / 8.0 + Math.pow(2 * RADIUS + 4, grid.dimension())) {
            pieces = found;
            relax();
        }
    }

    /** Returns the change that relaxing each unknown would make. */
    private double[] pendingChanges() {
        Grid grid = tier.grid;
        Equations equations = tier.relaxed();
        double[] u = tier.solution();
        double[] changes = new double[grid.size()];
        tier.workers.forEach(grid.runCount(), grid.size(), (id, worker) -> {
            Run run = grid.run(id);
            Weights weights = equations.operator.weights(run);
            Kernels.combine(run, weights, 0, run.length, -1, u, equations.f, changes, run.start);
            for (int n = 0; n < run.length; n++) {
                changes[run.start + n] /= weights.diagonal(n);
            }
        });
        tier.work.add(grid.unknowns());
        return changes;
    }

    void relax() {
        if (pieces.isEmpty()) {
            return;
        }
        Operator operator = tier.relaxed().operator;
        double[] f = tier.relaxed().f;
        double[] u = tier.solution();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int p = 0; p < pieces.size(); p++) {
                Piece piece = pieces.get(sweep % 2 == 0 ? p : pieces.size() - 1 - p);
                Weights weights = operator.weights(piece.run());
                boolean safe = weights.isConstant() && weights.isDominant(0);
                for (int m = 0; m < piece.length(); m++) {
                    int n = piece.skip() + (sweep % 2 == 0 ? m : piece.length() - 1 - m);
                    if (safe || weights.isDominant(n)) {
                        int point = piece.run().start + n;
                        u[point] +=
                                (f[point] - Kernels.product(piece.run(), weights, n, u)) * (1 / weights.diagonal(n));
                    }
                }
                tier.work.add(piece.length());
            }
        }
    }
}
