package org.taugrid.internal.cycle;

import java.util.List;
import org.taugrid.internal.equation.Kernels;
import org.taugrid.internal.equation.Weights;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Slots;

/**
 * The part of a patch that lies over ground which its parent takes from a sibling. No coarser grid hears of its
 * residuals, so it is solved by over-relaxation; it is only a few cells wide.
 */
final class Overlap {
    private static final int SWEEPS = 8;
    private static final double WEIGHT = 1.5;

    private final Tier tier;
    private final List<Piece> pieces;

    Overlap(Tier tier, Region points) {
        this.tier = tier;
        pieces = tier.grid.pieces(tier.grid.lattice().growPoints(points, 1));
    }

    void relax() {
        Equations equations = tier.relaxed();
        double[] u = tier.solution();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int p = 0; p < pieces.size(); p++) {
                Piece piece = pieces.get(p);
                Weights weights = equations.operator.weights(piece.run());
                for (int n = piece.skip(); n < piece.skip() + piece.length(); n++) {
                    int point = piece.run().start + n;
                    double weight = !weights.isDominant(n) ? 0 : sweep < SWEEPS - 1 && isEven(weights, n) ? WEIGHT : 1;
                    u[point] += weight * (equations.f[point] - Kernels.product(piece.run(), weights, n, u)) / weights.diagonal(n);
                }
                tier.work.add(piece.length());
            }
        }
    }

    /** Over-relaxing is safe only where convection is weak. */
    private static boolean isEven(Weights weights, int n) {
        double skew = 0;
        for (int a = 0; a < 3; a++) {
            skew += Math.abs(weights.inSlot(n, Slots.along(a, 1)) - weights.inSlot(n, Slots.along(a, -1)));
        }
        return skew < 0.1 * weights.diagonal(n);
    }
}
