package org.taugrid.internal.multigrid.amr;

import java.util.Arrays;
import org.taugrid.internal.index.Pass;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Pieces;
import org.taugrid.internal.mesh.Run;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.operator.stencil.Kernels;
import org.taugrid.internal.operator.stencil.SplitLevel;
import org.taugrid.internal.operator.stencil.StencilOperator;
import org.taugrid.internal.parallel.PerWorker;
import org.taugrid.internal.parallel.Workers;

/** The 2-norm of the residuals of some of a level's unknowns, summed row by row so that threads change no bit. */
final class ResidualNorm {
    /** Squares this far from 1 are in danger of underflow or overflow. */
    private static final double EXTREME = 0x1p400;

    private final LevelOperator operator;

    private final Pieces pieces;
    private final double[] sums;
    private final PerWorker<double[]> rows;
    private final Pass.Stage stage = this::measureSpans;
    private double scale = 1;
    private long queuedIn;

    ResidualNorm(LevelOperator operator, Pieces pieces) {
        this.operator = operator;
        this.pieces = pieces;
        sums = new double[pieces.list().size()];
        rows = new PerWorker<>(
                operator.workers, () -> new double[operator.grid.layout().longestSpan()]);
    }

    Pieces pieces() {
        return pieces;
    }

    /** Has the norm taken along with whatever is queued next. */
    void queue() {
        operator.prepareResiduals(pieces.points());
        SplitLevel split = operator instanceof StencilOperator stencils && pieces.points() == operator.grid.unknowns()
                ? stencils.splitForNorms()
                : null;
        if (split != null) {
            split.queue((first, end, worker) -> measureSplit(split, first, end, worker), 1);
        } else {
            operator.pass.add(stage, 1);
        }
        queuedIn = operator.pass.runs();
    }

    private void measureSplit(SplitLevel split, int firstSpan, int endSpan, int worker) {
        double[] row = rows.get(worker);
        for (int p = pieces.first(firstSpan); p < pieces.first(endSpan); p++) {
            Run run = pieces.get(p).run();
            split.residualsOfRun(run.id, row);
            sums[p] = Kernels.sumOfSquares(row, run.length, scale * operator.normScale(run));
        }
    }

    /** Returns the norm that was queued last. */
    double value() {
        if (operator.pass.runs() == queuedIn) {
            operator.flushSolution();
        }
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
            sums[p] = 0;
            for (int field = 0; field < operator.fields(); field++) {
                sums[p] += squares(pieces.get(p), row, operator.measure(field, pieces.get(p), row, 0));
            }
        }
    }

    private double squares(Piece piece, double[] row, double factor) {
        operator.unscale(piece, row);
        return Kernels.sumOfSquares(row, piece.length(), scale * factor);
    }

    /** Writes the weighted residuals, field after field, to {@code into[start…]}, and zeros for all other points. */
    void write(double weight, double[] into, int start) {
        operator.pass.flush();
        operator.prepareResiduals(pieces.points());
        int size = operator.grid.size();
        for (int each = 0; each < operator.fields(); each++) {
            int field = each;
            int at = start + field * size;
            operator.workers.forEach(pieces.list().size(), Workers.streamed(pieces.points()), (p, worker) -> {
                Piece piece = pieces.get(p);
                int from = at + piece.start();
                Arrays.fill(into, at + endOf(p - 1), from, 0);
                double factor = weight * operator.measure(field, piece, into, from);
                for (int n = from; n < from + piece.length() && factor != 1; n++) {
                    into[n] *= factor;
                }
            });
            Arrays.fill(into, at + endOf(pieces.list().size() - 1), at + size, 0);
        }
    }

    private int endOf(int piece) {
        return piece < 0 ? 0 : pieces.get(piece).start() + pieces.get(piece).length();
    }

    /** Returns the norm that rounding alone would leave: that of ε (|A| |u| + |f|). */
    double floor() {
        operator.pass.flush();
        operator.prepareResiduals(pieces.points());
        double[] row = rows.get(0);
        double sum = 0;
        for (Piece piece : pieces.list()) {
            for (int field = 0; field < operator.fields(); field++) {
                sum += squares(piece, row, operator.measureTerms(field, piece, row));
            }
        }
        return Math.ulp(1.0) * Math.sqrt(sum) / scale;
    }
}
