package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;

/** Where one frame's grids are wanted finer. Level 0 is the lattice that the frame starts from. */
final class Marks {
    private final Lattice start;
private final int margin;
    private final Map<Integer, Region> squares = new HashMap<>();
    private final List<Thin> thin = new ArrayList<>();

    /** Some blocks that want one axis at a level, whatever the others have. */
    record Thin(int axis, int level, Lattice blockLattice, Region blocks) {}

    /** Every mark is widened by a margin of blocks. */
Marks(Lattice start, int margin) { this.start = start; this.margin = margin; }

    /** Returns how often a lattice has halved an axis. */
    int level(Lattice lattice, int axis) {
        return Long.numberOfLeadingZeros(start.cells(axis)) - Long.numberOfLeadingZeros(lattice.cells(axis));
    }

    /** Asks for every axis at a level, over some cells of any of the frame's lattices. */
    void square(int level, Lattice lattice, Region cells) {
        if (level > 0 && !cells.isEmpty()) {
            Lattice blocks = start.refined(level - Refinement.BLOCK_BITS);
squares.merge(level, blocks.growCells(blocks.cellsOver(lattice, cells), margin), Region::union);
        }
    }

    /** Asks for one axis at a level. */
    void thin(int axis, int level, Lattice lattice, Region cells) {
        if (!cells.isEmpty() && level > 0) {
Lattice blocks = lattice.refined(level - Refinement.BLOCK_BITS - level(lattice, axis), 1 << axis);
thin.add(new Thin(axis, level, blocks, blocks.growCells(blocks.cellsOver(lattice, cells), margin, 1 << axis)));
        }
    }

    /** Returns the blocks of each square level past one. */
    List<Region> squaresAbove(int root) {
        List<Region> levels = new ArrayList<>();
        int top = squares.keySet().stream().max(Integer::compare).orElse(0);
        for (int level = root + 1; level <= top; level++) {
            levels.add(squares.getOrDefault(level, Region.EMPTY));
        }
        return levels;
    }

    List<Thin> thin() {
        return thin;
    }
}
