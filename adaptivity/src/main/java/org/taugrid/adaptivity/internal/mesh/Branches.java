package org.taugrid.adaptivity.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;

/**
 * Plans semi-refinement (Guide §9.2). Where a square level is the finest and some axes are wanted finer still, a chain of
 * grids branches off that halves only those. Each keeps a block inside its parent across the layer, and along it goes a
 * block past its own region, to overlap the neighbouring chain.
 */
final class Branches {

    private final Tags tags;
    private final List<MeshPlan.Part> parts;

    /** The branches are added to a list of parts. */
    Branches(Tags tags, List<MeshPlan.Part> parts) {
        this.tags = tags;
        this.parts = parts;
    }

    /** Adds the branches of a square part, given its blocks and those of them that nothing else refines. */
    void grow(int square, Region region, Region free) {
        Lattice lattice = parts.get(square).lattice();
        Lattice blocks = lattice.refined(-2);
        int level = tags.level(lattice, 0);
        Region[] wanted = tags.wantedPast(level);
        for (int axes = 1; axes < lattice.allAxes(); axes++) {
            Region core = free;
            for (int a = 0; a < lattice.dimension(); a++) {
                core = (axes >> a & 1) != 0 ? core.intersection(wanted[a]) : core.minus(wanted[a]);
            }
            if (!core.isEmpty()) {
                addChain(square, axes, region, core, marked(blocks, level, axes, core));
            }
        }
    }

    /** Returns, for each grid of a chain, the marked blocks that lie over the chain's core. */
    private List<Region> marked(Lattice blocks, int level, int axes, Region core) {
        List<Region> marked = new ArrayList<>();
        for (Tags.Thin mark : tags.thin()) {
            int n = mark.level() - level - 1;
            if (n >= 0 && (axes >> mark.axis() & 1) != 0) {
                Region.Builder kept = new Region.Builder();
                mark.on(blocks.refined(n, axes)).forEach((i, j, k) -> {
                    if (core.contains(i >> (n * (axes & 1)), j >> (n * (axes >> 1 & 1)), k >> (n * (axes >> 2)))) {
                        kept.add(i, j, k);
                    }
                });
                while (marked.size() <= n) {
                    marked.add(Region.EMPTY);
                }
                marked.set(n, marked.get(n).union(kept.build()));
            }
        }
        return marked;
    }

    private void addChain(int square, int axes, Region region, Region core, List<Region> marked) {
        Lattice lattice = parts.get(square).lattice();
        Lattice blocks = lattice.refined(-2);
        Region[] nested = new Region[marked.size()];
        for (int n = nested.length - 1; n >= 0; n--) {
            Lattice own = blocks.refined(n, axes);
            nested[n] = own.growCells(marked.get(n), 1, lattice.allAxes() & ~axes);
            if (n + 1 < nested.length) {
                Lattice next = blocks.refined(n + 1, axes);
                nested[n] = nested[n].union(own.cellsOver(next, next.growCells(nested[n + 1], 1, axes)));
            }
        }
        Region room = region;
        for (int n = 0, parent = square; n < nested.length; n++, parent = parts.size() - 1) {
            Region own = nested[n].intersection(room);
            if (own.isEmpty()) {
                return;
            }
            parts.add(new MeshPlan.Part(
                    lattice.refined(n + 1, axes),
                    parent,
                    blocks.refined(n, axes),
                    own,
                    n == 0 ? core : own,
                    axes,
                    null));
            room = blocks.refined(n + 1, axes).cellsOver(blocks.refined(n, axes), own);
        }
    }
}
