package org.taugrid.internal.index;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.problem.Domain;

/**
 * The rectangle, centred on its frame's origin, in which a rotated patch gives the solution. The patch's grid goes a
 * margin further all round, to overlap its neighbours.
 */
public record OwnedBox(Frame frame, double halfLength, double halfWidth, double margin) {
    /** Returns a 2D domain's box. */
    public static OwnedBox of(Domain domain) {
        Frame centre = new Frame((domain.min(0) + domain.max(0)) / 2, (domain.min(1) + domain.max(1)) / 2, 1, 0);
        return new OwnedBox(centre, (domain.max(0) - domain.min(0)) / 2, (domain.max(1) - domain.min(1)) / 2, 0);
    }

    public boolean contains(double[] world) {
        double[] local = frame.toLocal(world);
        return Math.abs(local[0]) <= halfLength && Math.abs(local[1]) <= halfWidth;
    }

    public OwnedBox grown(double by) {
        return new OwnedBox(frame, halfLength + by, halfWidth + by, margin);
    }

    /** Returns those of some points of a lattice that lie in it. */
    public Region points(Lattice lattice, Region among) {
        return select(lattice, among, 0);
    }

    /** Returns those of some cells that lie wholly in it. */
    public Region cellsInside(Lattice lattice, Region among) {
        return select(lattice, among, -1);
    }

    /** Returns those of some cells that reach into it, and perhaps a few more at its corners. */
    public Region cellsTouching(Lattice lattice, Region among) {
        return select(lattice, among, 1);
    }

    /** Keeps what has its middle inside once each side is moved out by {@code sign} times a cell's reach that way. */
    private Region select(Lattice lattice, Region among, int sign) {
        Frame own = lattice.frame();
        double cos = own.cos() * frame.cos() + own.sin() * frame.sin();
        double sin = own.sin() * frame.cos() - own.cos() * frame.sin();
        double[] stepX = {cos * lattice.spacing(0), sin * lattice.spacing(0)};
        double[] stepY = {-sin * lattice.spacing(1), cos * lattice.spacing(1)};
        List<Span> kept = new ArrayList<>();
        for (Span span : among.spans()) {
            double[] first = frame.toLocal(own.toWorld(
                    sign == 0
                            ? lattice.position(span.from(), span.j(), 0)
                            : lattice.cellCentre(span.from(), span.j(), 0)));
            double from = 0;
            double to = span.length() - 1;
            for (int a = 0; a < 2; a++) {
                double half = (a == 0 ? halfLength : halfWidth) + sign * (Math.abs(stepX[a]) + Math.abs(stepY[a])) / 2;
                if (half < 0 || (stepX[a] == 0 && Math.abs(first[a]) > half)) {
                    to = -1;
                } else if (stepX[a] != 0) {
                    from = Math.max(from, -first[a] / stepX[a] - half / Math.abs(stepX[a]));
                    to = Math.min(to, -first[a] / stepX[a] + half / Math.abs(stepX[a]));
                }
            }
            if (Math.ceil(from) <= to) {
                kept.add(span.between(span.from() + (long) Math.ceil(from), span.from() + (long) to + 1));
            }
        }
        return Region.of(kept);
    }
}
