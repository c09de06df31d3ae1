package org.taugrid.internal.cycle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.taugrid.internal.grid.Piece;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Tree;

/** Links the patches of a tree to their parents and to each other. */
public final class Grafting {
    private Grafting() {}

    /** What is done about the flux across the edges of patches. */
    public enum Fluxes {
        LEFT,
        /** By {@link Reflux}. */
        BALANCED,
        /** By {@link Conservation} where that applies, and otherwise balanced. */
        CONSERVED
    }

    /** Links a tier for each grid of a tree, and returns them as one problem. */
    public static Hierarchy link(Tree tree, List<Tier> tiers, Method method, Cycle cycle, Fluxes fluxes) {
        List<List<Piece>> exposed = new ArrayList<>();
        for (int node = 0; node < tree.size(); node++) {
            Tier parent = tiers.get(node);
            Map<Integer, Region> coverage = tree.coverage(node);
            Region open = parent.grid.layout().region();
            for (Region covered : coverage.values()) {
                open = open.minus(covered);
            }
            exposed.add(parent.grid.pieces(open));
            for (Map.Entry<Integer, Region> covered : coverage.entrySet()) {
                Tier child = tiers.get(covered.getKey());
                Link link = attach(child, parent, covered.getValue(), method);

                if (fluxes == Fluxes.CONSERVED && Conservation.appliesTo(child, parent)) {
                    link.reflux = new Conservation(child, parent, covered.getValue(), open);
                } else if (fluxes != Fluxes.LEFT && child.grid.lattice().nests(parent.grid.lattice())) {
                    link.reflux = new Reflux(child, parent, covered.getValue(), open);
                }
            }
        }
        for (int node = 1; node < tree.size() && tree.branches(); node++) {
            Objects.requireNonNull(tiers.get(node).down).edges.borrow(tree, node, tiers, method.edgeOrder());
        }
        return new Hierarchy(tree, tiers, exposed, cycle);
    }

    private static Link attach(Tier child, Tier parent, Region covered, Method method) {
        if (parent.isFloating() && !child.isFloating()) {
            TierFactory.setFloating(child);
        }
        parent.target().operator.leaveSourcesTo(child.grid);
        parent.relaxed().operator.leaveSourcesTo(child.grid);
        child.useSmoother(method.smoother());
        child.down = new Link(child, parent, parent.grid.pieces(covered), Link.Scheme.FULL_APPROXIMATION, method);
        return child.down;
    }

    /** Relaxes a patch that belongs to no tree, with the values on its edges held. */
    public static void relaxAlone(Tier patch, Method method, int sweeps) {
        patch.useSmoother(method.smoother());
        patch.correctDefect();
        patch.relax(sweeps);
    }
}
