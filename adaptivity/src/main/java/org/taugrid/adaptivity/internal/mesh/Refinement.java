package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;

/**
 * Where each level lies. Level n has 2^n times the starting cells along each axis, and is made of blocks of 8^d cells,
 * so that it can be coarsened twice and still cover the same region. Each level keeps a block's width inside the one
 * below, except at the domain's boundary (proper nesting, Guide §9.1).
 */
public final class Refinement {
    /** A block's side is 2 to this power cells. */
    public static final int BLOCK_BITS = 3;

    /** A level that lacks no more than this share of the box is made whole, which is cheaper to cycle on. */
    private static final double NEGLIGIBLE_GAP = 0.08;

    private final Lattice start;
    private final int root;
    private final List<Region> blocks;

    private Refinement(Lattice start, int root, List<Region> blocks) {
        this.start = start;
        this.root = root;
        this.blocks = List.copyOf(blocks);
    }

    public static Refinement none(Lattice start) {
        return new Refinement(start, 0, List.of());
    }

    /** Returns the least nested refinement on this root with the tagged blocks of each level, as a function widens them. */
    Refinement nesting(List<Region> tagsAboveRoot, BiFunction<Integer, Region, Region> widening) {
        List<Region> nested = new ArrayList<>();
        Region above = Region.EMPTY;
        for (int n = tagsAboveRoot.size() - 1; n >= 0; n--) {
            Region under = blockLattice(root + n + 2).growCells(above, 1).halved(start.dimension());
            above = widening.apply(root + n + 1, tagsAboveRoot.get(n).union(under));
            if (!above.isEmpty()) {
                nested.add(0, above);
            }
        }
        return new Refinement(start, root, nested);
    }

    /** Returns this with the levels that all but cover the box made whole, up to one at most. */
    Refinement promoted(int highest) {
        int level = root;
        while (level < Math.min(top(), highest) && share(level + 1, blocks(level + 1)) >= 1 - NEGLIGIBLE_GAP) {
            level++;
        }
        return new Refinement(start, level, blocks.subList(level - root, blocks.size()));
    }

    /** Returns this with everything finer than a level kept to some blocks of the next. */
    Refinement confined(int level, Region allowed) {
        List<Region> kept = new ArrayList<>(blocks.subList(0, level - root));
        Region room = allowed;
        for (int next = level + 1; next <= top(); next++) {
            Region own = blocks(next).intersection(room);
            if (!own.isEmpty()) {
                kept.add(own);
            }
            room = own.doubled(start.dimension());
        }
        return new Refinement(start, root, kept);
    }

    /** Returns the blocks of a level above the root. */
    Region blocks(int level) {
        return blocks.get(level - root - 1);
    }

    private double share(int level, Region own) {
        Lattice all = blockLattice(level);
        return (double) own.size() / ((double) all.cells(0) * (double) all.cells(1) * (double) all.cells(2));
    }

    /** Returns the finest level that covers the whole box. */
    public int root() {
        return root;
    }

    /** Returns the finest level that covers a good part of the box. */
    public int background() {
        int level = root;
        while (level < top() && share(level + 1, blocks(level + 1)) > 0.25) {
            level++;
        }
        return level;
    }

    public int top() {
        return root + blocks.size();
    }

    public Lattice lattice(int level) {
        return start.refined(level);
    }

    /** Returns the lattice whose cells are a level's blocks. */
    public Lattice blockLattice(int level) {
        return start.refined(level - BLOCK_BITS);
    }

    /** Returns a level's cells on a lattice coarsened 0 to 3 times. */
    public Region cells(int level, int coarsenings) {
        Lattice lattice = lattice(level - coarsenings);
        return level == root
                ? lattice.allCells()
                : lattice.cellsOver(blockLattice(level), blocks.get(level - root - 1));
    }

    /** Returns the points of the root and of the grids under it. */
    double rootPoints() {
        double points = 0;
        for (Lattice lattice = lattice(root); ; ) {
            points += lattice.pointCount();
            Lattice fine = lattice;
            lattice = fine.coarsened(axis -> fine.cells(axis) > 2);
            if (lattice.hasCellsOf(fine)) {
                break;
            }
        }
        return points;
    }
}
