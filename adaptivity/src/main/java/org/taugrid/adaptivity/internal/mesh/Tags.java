package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;

/** Where one frame's grids are wanted finer. Level 0 is the lattice that the frame starts from. */
public final class Tags {
    private final Lattice start;
    private final int margin;
    private final Map<Integer, Region> squares = new HashMap<>();
    private final List<Thin> thin = new ArrayList<>();

    /**
     * Some blocks that want one axis at a level, whatever the others have.
     *
     * @param reach how many blocks further along the other axes the wish holds, on whatever grid takes it up
     */
    record Thin(int axis, int level, Lattice blockLattice, Region blocks, int reach) {
        /** A tag is ignored on a grid with over 2^this times its cells along an axis: one block would cover far more than the layer. */
        private static final int STALE = 6;

        /** Returns the cells of another of the frame's lattices that the wish holds in. */
        Region on(Lattice other) {
            for (int a = 0; a < other.dimension(); a++) {
                if (other.cells(a) >> STALE > blockLattice.cells(a)) {
                    return Region.EMPTY;
                }
            }
            return other.growCells(other.cellsOver(blockLattice, blocks), reach, other.allAxes() & ~(1 << axis));
        }
    }

    /** Every tag is widened by a margin of blocks. */
    public Tags(Lattice start, int margin) {
        this.start = start;
        this.margin = margin;
    }

    /** Returns how often a lattice has halved an axis. */
    public int level(Lattice lattice, int axis) {
        return Long.numberOfLeadingZeros(start.cells(axis)) - Long.numberOfLeadingZeros(lattice.cells(axis));
    }

    /** Asks for every axis at a level, over some cells of any of the frame's lattices. */
    public void square(int level, Lattice lattice, Region cells) {
        if (level > 0 && !cells.isEmpty()) {
            Lattice blocks = start.refined(level - Refinement.BLOCK_BITS);
            squares.merge(level, blocks.growCells(blocks.cellsOver(lattice, cells), margin), Region::union);
        }
    }

    /** Asks for one axis at a level. */
    public void thin(int axis, int level, Lattice lattice, Region cells, int reach) {
        if (!cells.isEmpty() && level > 0) {
            Lattice blocks = lattice.refined(level - Refinement.BLOCK_BITS - level(lattice, axis), 1 << axis);
            thin.add(new Thin(
                    axis, level, blocks, blocks.growCells(blocks.cellsOver(lattice, cells), margin, 1 << axis), reach));
        }
    }

    /** Returns the blocks of a square level in which each axis is wanted finer than that. */
    Region[] wantedPast(int level) {
        return wanted(level + 1, start.refined(level - 2));
    }

    /** Returns the cells of a lattice in which any axis is wanted finer than a level. */
    Region anyPast(int level, Lattice lattice) {
        Region any =
                Arrays.stream(wanted(level + 1, lattice)).reduce(Region::union).orElseThrow();
        for (Map.Entry<Integer, Region> square : squares.entrySet()) {
            if (square.getKey() > level) {
                any = any.union(
                        lattice.cellsOver(start.refined(square.getKey() - Refinement.BLOCK_BITS), square.getValue()));
            }
        }
        return any;
    }

    /** Widens a square level's blocks so that no edge of theirs runs along the inside of a layer. */
    Region acrossLayers(int level, Region blocks) {
        Lattice lattice = start.refined(level - Refinement.BLOCK_BITS);
        Region[] layers = wanted(level + 1, lattice);
        Region widened = blocks;
        for (int a = 0; a < layers.length; a++) {
            Region reached = lattice.growCells(layers[a].isEmpty() ? Region.EMPTY : blocks, 1, 1 << a)
                    .intersection(layers[a]);
            for (long size = 0; reached.size() > size; ) {
                size = reached.size();
                reached = lattice.growCells(reached, 1, 1 << a).intersection(layers[a]);
            }
            widened = widened.union(lattice.growCells(reached, 1, 1 << a));
        }
        return widened;
    }

    private Region[] wanted(int least, Lattice blocks) {
        Region[] wanted = new Region[start.dimension()];
        Arrays.fill(wanted, Region.EMPTY);
        for (Thin mark : thin) {
            wanted[mark.axis] = mark.level >= least ? wanted[mark.axis].union(mark.on(blocks)) : wanted[mark.axis];
        }
        return wanted;
    }

    /** Returns the blocks of each square level past one, those where layers along every axis cross included. */
    List<Region> squaresAbove(int root) {
        for (int level = root; !thin.isEmpty(); level++) {
            Region crossing = Arrays.stream(wantedPast(level))
                    .reduce(Region::intersection)
                    .orElseThrow();
            if (crossing.isEmpty()) {
                break;
            }
            squares.merge(level + 1, crossing, Region::union);
        }
        List<Region> levels = new ArrayList<>();
        int top = squares.keySet().stream().max(Integer::compare).orElse(0);
        for (int level = root + 1; level <= top; level++) {
            levels.add(squares.getOrDefault(level, Region.EMPTY));
        }
        return levels;
    }

    public List<Thin> thin() {
        return thin;
    }
}
