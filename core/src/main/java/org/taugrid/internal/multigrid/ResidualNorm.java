package org.taugrid.internal.multigrid;

import java.util.Arrays;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.internal.operator.stencil.RunStencils;
import org.taugrid.internal.parallel.PerWorker;

/** The 2-norm of the residuals of some of a level's unknowns, summed row by row so that threads change no bit. */
final class ResidualNorm {
    /** Squares this far from 1 are in danger of underflow or overflow. */
    private static final double EXTREME = 0x1p400;

    private final MgLevel tier;
    private final StencilEquations equations;
    private final Pieces pieces;
    private final double[] sums;
    private final PerWorker<double[]> rows;
    private final Pass.Stage stage = this::measureSpans;
    private double scale = 1;

    ResidualNorm(MgLevel tier, StencilEquations equations) {
        this(tier, equations, Pieces.of(tier.grid, Pieces.whole(tier.grid)));
    }

    ResidualNorm(MgLevel tier, StencilEquations equations, Pieces pieces) {
        this.tier = tier;
        this.equations = equations;
        this.pieces = pieces;
        sums = new double[pieces.list().size()];
        rows = new PerWorker<>(tier.workers, () -> new double[tier.grid.layout().longestSpan()]);
    }

    Pieces pieces() {
        return pieces;
    }

    /** Has the norm taken along with whatever is queued next. */
    void queue() {
        tier.pass.add(stage, 1);
        tier.work.add(pieces.points());
    }

    /** Returns the norm that was queued last. */
    double value() {
        tier.pass.flush();
        double sum = 0;
        for (double part : sums) {
            sum += part;
        }
        return Math.sqrt(sum) / scale;
    }

    double measure() {
        queue();
        double norm = value();
        if (norm * scale < 1 / EXTREME || norm * scale > EXTREME) {
            scale = norm * scale < 1 ? EXTREME * Math.min(scale, EXTREME) : Math.max(scale, 1 / EXTREME) / EXTREME;
            queue();
            norm = value();
            scale = norm == 0 ? 1 : scale;
        }
        return norm;
    }

    private void measureSpans(int firstSpan, int endSpan, int worker) {
        double[] row = rows.get(worker);
        for (int p = pieces.first(firstSpan); p < pieces.first(endSpan); p++) {
            Piece piece = pieces.get(p);
            Run run = piece.run();
            Kernels.combine(
                    run,
                    equations.operator.weights(run),
                    piece.skip(),
                    piece.length(),
                    -1,
                    tier.u,
                    equations.f,
                    row,
                    0);
            equations.operator.unscale(row, piece.start(), piece.length());
            sums[p] = Kernels.sumOfSquares(row, piece.length(), scale * equations.operator.normScale(run));
        }
    }

    /** Writes the weighted residuals to {@code into[at + point]}, and zeros for all other points. */
    void write(double weight, double[] into, int at) {
        double[] u = tier.solution();
        tier.workers.forEach(pieces.list().size(), pieces.points(), (p, worker) -> {
            Piece piece = pieces.get(p);
            Run run = piece.run();
            int from = at + piece.start();
            Arrays.fill(into, at + endOf(p - 1), from, 0);
            Kernels.combine(
                    run, equations.operator.weights(run), piece.skip(), piece.length(), -1, u, equations.f, into, from);
            double factor = weight * equations.operator.normScale(run);
            for (int n = from; n < from + piece.length() && factor != 1; n++) {
                into[n] *= factor;
            }
        });
        Arrays.fill(into, at + endOf(pieces.list().size() - 1), at + u.length, 0);
        tier.work.add(pieces.points());
    }

    private int endOf(int piece) {
        return piece < 0 ? 0 : pieces.get(piece).start() + pieces.get(piece).length();
    }

    /** Returns the norm that rounding alone would leave: that of ε (|A| |u| + |f|). */
    double floor() {
        double[] u = tier.solution();
        double[] row = rows.get(0);
        double sum = 0;
        for (Piece piece : pieces.list()) {
            Run run = piece.run();
            RunStencils weights = equations.operator.weights(run);
            for (int n = 0; n < piece.length(); n++) {
                row[n] = Math.abs(equations.f[piece.start() + n]);
                for (int place = 0; place < weights.width(); place++) {
                    int neighbour = piece.start() + n + run.steps[weights.slot(place)];
                    row[n] += Math.abs(weights.at(piece.skip() + n, place) * u[neighbour]);
                }
            }
            equations.operator.unscale(row, piece.start(), piece.length());
            sum += Kernels.sumOfSquares(row, piece.length(), scale * equations.operator.normScale(run));
        }
        tier.work.add(pieces.points());
        return Math.ulp(1.0) * Math.sqrt(sum) / scale;
    }
}
