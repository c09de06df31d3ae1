package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Unresolved;
import org.taugrid.internal.operator.OperatorFactory;

/**
 * The patches that the geometry needs before any solution shows it: over whatever is narrower than the cells of the coarsest twin.
 * Twins that all miss a wire or a conducting film agree with one another, so no estimate would ask for them.
 */
final class GeometryPatches {
    /** The tip of a wedge is narrow on every level. */
    private static final int DEEPEST = 24;

    /** By level, the cells of the coarsest twin below that it must cover. */
    private final List<Region> needs = new ArrayList<>();

    private final Lattice start;

    /** Takes the most points that they may hold. */
    GeometryPatches(Lattice start, OperatorFactory factory, double budget) {
        this.start = start;
        Region cells = start.refined(-2).allCells();
        double points = 0;
        while (needs.size() < DEEPEST && !cells.isEmpty()) {
            Lattice lattice = start.refined(needs.size() - 2);
            Region.Builder found = new Region.Builder();
            for (Unresolved thing : factory.grid(lattice, cells).fit().unresolved()) {
                long[] cell = lattice.cellAt(thing.position());
                if (IntStream.range(0, start.dimension())
                        .allMatch(
                                a -> start.refined(needs.size()).axis(a).canHalveNear(Math.abs(thing.position()[a])))) {
                    found.add(cell[0], cell[1], cell[2]);
                }
            }
            Region around = lattice.growCells(found.build(), 1);
            points += Math.scalb((double) around.size(), 3 * start.dimension() + 1);
            cells = points > budget ? Region.EMPTY : around.doubled(start.dimension());
            needs.add(points > budget ? Region.EMPTY : around);
        }
    }

    void mark(Tags tags) {
        for (int level = 0; level < needs.size(); level++) {
            tags.square(level + 1, start.refined(level - 2), needs.get(level));
        }
    }
}
