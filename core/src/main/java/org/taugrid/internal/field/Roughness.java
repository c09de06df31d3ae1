package org.taugrid.internal.field;

import java.util.List;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Run;
import org.taugrid.internal.grid.Slots;

/**
 * Tells how smooth a solution is from how its largest second difference falls when the mesh size is halved: by 4 if it
 * is smooth, by 2 at a kink, by 2^α at a singularity like r^α, and not at all in a layer that is not resolved. Being
 * local, this is blind to the smooth errors that blur a comparison of the solutions themselves.
 */
final class Roughness {
    private Roughness() {}

    /** Returns that fall for the first of some twins on a sheet's uncovered part, or 4 if it cannot be told. */
static double fall(List<Composite> twins, int depth) {
// The solution is least true on the scale of its own mesh, so it is sampled on its twins' if there are two.
int coarsest = Math.min(2, twins.size() - 1);
double fall = of(sampled(twins, coarsest, depth)) / of(sampled(twins, coarsest - 1, depth));
        return fall < 4 && fall > 0 ? fall : 4;
    }

    private static Sheet sampled(List<Composite> twins, int twin, int depth) {
Sheet own = Difference.fromTop(twins.get(0), depth);
Sheet other = Difference.fromTop(twins.get(twin), depth);
return twin == 0 ? own : other.with(own.on(other.grid(), 4, twins.get(0).workers()));
}

private static double of(Sheet sheet) {
        double[] u = sheet.values();
        double largest = 0;
        for (Piece piece : sheet.exposed()) {
            Run run = piece.run();
for (int a = 0; a < sheet.grid().dimension(); a++) {
int back = Slots.along(a, -1);
int ahead = Slots.along(a, 1);
if (isOpen(sheet.grid(), run, back) && isOpen(sheet.grid(), run, ahead)) {
largest = along(u, piece, run.steps[back], run.steps[ahead], largest);
}
}
}
return largest;
}

private static boolean isOpen(Grid grid, Run run, int slot) {
return run.closure == null || (run.steps[slot] != 0 && grid.kind(run.start + run.steps[slot]).hasValue());
}

private static double along(double[] u, Piece piece, int back, int ahead, double least) {
        double largest = least;
        for (int p = piece.start(); p < piece.start() + piece.length(); p++) {
            double second = Math.abs(u[p + back] - 2 * u[p] + u[p + ahead]);
            if (second > largest) {
                largest = second;
            }
        }
        return largest;
    }
}
