package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.OwnedBox;
import org.taugrid.internal.index.Region;

/**
 * The whole tree of one step, in blocks of four cells of each grid's parent, so that it can be built with its own mesh
 * sizes or with twice or four times those.
 *
 * @param squares the upright levels that halve every axis
 * @param parts parents before their children, the root first
 * @param points a close upper bound on the points held, those of the grids under the root included
 */
public record MeshPlan(Refinement squares, List<RotatedPatch> strips, List<Part> parts, double points) {
    /**
     * One grid.
     *
     * @param core those of the blocks that it is made for, rather than overlaps
     * @param thin the axes that it halves, if it is a semi-refinement, and otherwise 0
     */
    public record Part(
            Lattice lattice,
            int parent,
            Lattice blockLattice,
            Region blocks,
            Region core,
            int thin,
            @Nullable OwnedBox ownedBox) {
        public Region cells(int coarsenings) {
            Lattice own = lattice.refined(-coarsenings);
            return parent < 0 ? own.allCells() : own.cellsOver(blockLattice, blocks);
        }

        double points() {
            double volume = 1;
            double shortest = Double.POSITIVE_INFINITY;
            for (int a = 0; a < lattice.dimension(); a++) {
                double side = (double) lattice.cells(a) / (double) blockLattice.cells(a);
                volume *= side;
                shortest = Math.min(shortest, side);
            }
            return volume
                    * ((double) blocks.size()
                            + (double) (blockLattice.corners(blocks).size() - blocks.size()) / shortest);
        }
    }

    static MeshPlan of(Refinement squares, List<RotatedPatch> strips, List<Part> parts) {
        double points = squares.rootPoints();
        for (Part part : parts.subList(1, parts.size())) {
            points += part.points();
        }
        return new MeshPlan(squares, strips, List.copyOf(parts), points);
    }

    /** Returns, for each part and axis, the part's blocks that lie under a finer grid which is long along that axis. */
    public List<Region[]> underLayers() {
        List<Region[]> under = new ArrayList<>();
        parts.forEach(part -> under.add(new Region[] {Region.EMPTY, Region.EMPTY, Region.EMPTY}));
        for (int node = parts.size() - 1; node > 0; node--) {
            Part part = parts.get(node);
            for (int a = 0; a < part.lattice.dimension() && part.ownedBox == null; a++) {
                boolean isLong = part.thin != 0 && (part.thin >> a & 1) == 0;
                Region own = isLong
                        ? part.blocks
                        : part.blockLattice.cellsOver(part.lattice.refined(-2), under.get(node)[a]);
                under.get(part.parent)[a] = under.get(part.parent)[a].union(own);
            }
        }
        return under;
    }
}
