package org.taugrid.adaptivity.internal;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Region;

/**
 * Where each level lies. Level n has 2^n times the starting cells along each axis, and is made of blocks of 8^d cells,
 * so that it can be coarsened twice and still cover the same ground. Each level keeps a block's width inside the one
 * below, except at the domain's boundary (proper nesting, Guide §9.1).
 */
final class Refinement {
    /** A block's side is 2 to this power cells. */
    static final int BLOCK_BITS = 3;

    /** A level that lacks no more than this share of the box is made whole, which is cheaper to cycle on. */
    private static final double NEGLIGIBLE_GAP = 0.08;

    private final Lattice start;
    private final int root;
    private final List<Region> blocks;
private double points;

    private Refinement(Lattice start, int root, List<Region> blocks) {
        this.start = start;
        this.root = root;
        this.blocks = List.copyOf(blocks);
    }

    static Refinement none(Lattice start) {
        return new Refinement(start, 0, List.of());
    }

    /** Returns the least nested refinement, on a root no coarser than this one's, with the marked blocks of each level. */
    Refinement covering(List<Region> marksAboveRoot) {
        List<Region> nested = new ArrayList<>();
        Region above = Region.EMPTY;
        for (int n = marksAboveRoot.size() - 1; n >= 0; n--) {
            Region under = blockLattice(root + n + 2).growCells(above, 1).halved(start.dimension());
            above = marksAboveRoot.get(n).union(under);
            if (!above.isEmpty()) {
                nested.add(0, above);
            }
        }
        int whole = 0;
        while (whole < nested.size() && share(root + whole + 1, nested.get(whole)) >= 1 - NEGLIGIBLE_GAP) {
            whole++;
        }
        return new Refinement(start, root + whole, nested.subList(whole, nested.size()));
    }

    private double share(int level, Region own) {
        Lattice all = blockLattice(level);
        return (double) own.size() / ((double) all.cells(0) * (double) all.cells(1) * (double) all.cells(2));
    }

    /** Returns the finest level that covers the whole box. */
    int root() {
        return root;
    }

    int top() {
        return root + blocks.size();
    }

    Lattice lattice(int level) {
        return start.refined(level);
    }

    /** Returns the lattice whose cells are a level's blocks. */
    Lattice blockLattice(int level) {
        return start.refined(level - BLOCK_BITS);
    }

    /** Returns a level's cells on a lattice coarsened 0 to 3 times. */
    Region cells(int level, int coarsenings) {
        Lattice lattice = lattice(level - coarsenings);
        return level == root
                ? lattice.allCells()
                : lattice.cellsOver(blockLattice(level), blocks.get(level - root - 1));
    }

    /** Returns a close upper bound on the points held, those of the grids under the root included. */
    double points() {
points = points > 0 ? points : countPoints();
return points;
}

private double countPoints() { double points = 0;
        for (Lattice lattice = lattice(root); ; ) {
            points += lattice.pointCount();
            Lattice fine = lattice;
            lattice = fine.coarsened(axis -> fine.cells(axis) > 2);
            if (lattice.hasCellsOf(fine)) {
                break;
            }
        }
        double face = Math.scalb(1.0, BLOCK_BITS * (start.dimension() - 1));
        for (int level = root + 1; level <= top(); level++) {
            Region own = blocks.get(level - root - 1);
            long corners = blockLattice(level).corners(own).size();
            points += face * (double) (((1L << BLOCK_BITS) - 1) * own.size() + corners);
        }
        return points;
    }
}
