package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Territory;
import org.taugrid.internal.grid.Tree;

/**
 * The whole tree of one step, in blocks of four cells of each grid's parent, so that it can be built with its own mesh
 * sizes or with twice or four times those.
 *
 * @param squares the upright levels that halve every axis
 * @param parts parents before their children, the root first
 */
record Blueprint(Refinement squares, List<Strip> strips, List<Part> parts, double points) implements Grids {
    /**
     * One grid.
     *
     * @param core those of the blocks that it is made for, rather than overlaps
     * @param thin the axes that it halves, if it is a semi-refinement, and otherwise 0
     */
    record Part(
            Lattice lattice,
            int parent,
            Lattice blockLattice,
            Region blocks,
            Region core,
            int thin,
            @Nullable Territory territory) {
        Region cells(int coarsenings) {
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

    static Blueprint of(Refinement squares, List<Strip> strips, List<Part> parts) {
        double points = squares.rootPoints();
        for (Part part : parts.subList(1, parts.size())) {
            points += part.points();
        }
        return new Blueprint(squares, strips, List.copyOf(parts), points);
    }

    /** Returns, for each part and axis, the part's blocks that lie under a finer grid which is long along that axis. */
    List<Region[]> underLayers() {
        List<Region[]> under = new ArrayList<>();
        parts.forEach(part -> under.add(new Region[] {Region.EMPTY, Region.EMPTY, Region.EMPTY}));
        for (int node = parts.size() - 1; node > 0; node--) {
            Part part = parts.get(node);
            for (int a = 0; a < part.lattice.dimension() && part.territory == null; a++) {
                boolean isLong = part.thin != 0 && (part.thin >> a & 1) == 0;
                Region own = isLong
                        ? part.blocks
                        : part.blockLattice.cellsOver(part.lattice.refined(-2), under.get(node)[a]);
                under.get(part.parent)[a] = under.get(part.parent)[a].union(own);
            }
        }
        return under;
    }

    /** Makes the grids, coarsened 0, 1 or 2 times. */
    Tree tree(Workshop workshop, int coarsenings) {
        Grid[] grids = new Grid[parts.size()];
        workshop.job()
                .workers()
                .run(
                        grids.length,
                        (n, worker) -> grids[n] = workshop.grid(
                                parts.get(n).lattice.refined(-coarsenings),
                                parts.get(n).cells(coarsenings)));
        List<Tree.Node> nodes = new ArrayList<>();
        for (Part part : parts) {
            Grid grid = grids[nodes.size()];
            Region core = part.parent < 0 || part.territory != null
                    ? Region.EMPTY
                    : nodes.get(part.parent).grid().lattice().cellsOver(part.blockLattice, part.core);
            nodes.add(new Tree.Node(grid, part.parent, core, part.territory));
        }
        Tree tree = new Tree(nodes);
        Interfaces.reconcile(tree, workshop.job());
        return tree;
    }
}
