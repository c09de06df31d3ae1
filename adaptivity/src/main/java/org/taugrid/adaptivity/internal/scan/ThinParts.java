package org.taugrid.adaptivity.internal.scan;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.adaptivity.internal.build.CoefficientSync;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;

/**
 * How thick the pieces of a diffusion with jumps are, measured along some lines through the box. A coating that a grid
 * does not seal leaks on every twin alike, so no estimate shows it.
 */
public final class ThinParts {
    private static final double CONTRAST = 2;

    /** A piece must be this many cells thick for the twin to hold it too. */
    private static final int CELLS = 3;

    /** Lines that graze a thick piece cut a few short chords from it. */
    private static final double GRAZING = 0.25;

    /** For each axis, the distances from one jump to the next. */
    private final List<List<Double>> chords = new ArrayList<>();

    public ThinParts(Problem problem, Grid whole) {
        Domain domain = problem.domain();
        boolean flat = domain.dimension() == 2;
        List<Expression> entries = CoefficientSync.varyingDiffusion(problem, whole);
        for (int axis = 0; axis < domain.dimension(); axis++) {
            chords.add(new ArrayList<>());
            for (Expression entry : entries) {
                Expression.Evaluator evaluator = entry.evaluator();
                for (int line = 0; line < (flat ? 47 : 13 * 13); line++) {
                    double[] shares = flat
                            ? new double[] {(line + 0.5) / 47}
                            : new double[] {(line % 13 + 0.5) / 13, (Math.floorDiv(line, 13) + 0.5) / 13};
                    scan(domain, evaluator, axis, shares, flat ? 2048 : 256);
                }
            }
        }
    }

    /** Follows the line along an axis that lies at some shares of the way along the others. */
    private void scan(Domain domain, Expression.Evaluator evaluator, int axis, double[] shares, int samples) {
        double[] position = new double[3];
        for (int n = 0; n < shares.length; n++) {
            int other = (axis + 1 + n) % domain.dimension();
            position[other] = domain.min(other) + shares[n] * (domain.max(other) - domain.min(other));
        }
        double step = (domain.max(axis) - domain.min(axis)) / samples;
        double[] fields = new double[1];
        double before = Double.NaN;
        int lastJump = -1;
        for (int n = 0; n < samples; n++) {
            position[axis] = domain.min(axis) + (n + 0.5) * step;
            double value = evaluator.at(position[0], position[1], position[2], fields);
            if (Math.min(value, before) > 0 && Math.max(value, before) > CONTRAST * Math.min(value, before)) {
                // Jumps at neighbouring samples are one steep slope.
                if (lastJump >= 0 && n > lastJump + 1) {
                    chords.get(axis).add((n - lastJump) * step);
                }
                lastJump = n;
            }
            before = value;
        }
    }

    public boolean areResolvedBy(Lattice lattice) {
        for (int axis = 0; axis < chords.size(); axis++) {
            double least = CELLS * lattice.spacing(axis);
            if ((double) chords.get(axis).stream()
                            .filter(chord -> chord < least)
                            .count()
                    > GRAZING * chords.get(axis).size()) {
                return false;
            }
        }
        return true;
    }
}
