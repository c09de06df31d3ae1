package org.taugrid.internal.multigrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Tree;

/** Links the patches of a tree to their parents and to each other. */
public final class HierarchyBuilder {
    private HierarchyBuilder() {}

    /** What is done about the flux across the edges of patches. */
    public enum Fluxes {
        LEFT,
        /** By {@link Reflux}. */
        BALANCED,
        /** By {@link ConservativeReflux} where that applies, and otherwise balanced. */
        CONSERVED
    }

    private record Joint(MgLevel child, List<Piece> under, CoarseFineBoundary edges, Runnable reflux) {}

    private record Family(List<Piece> exposed, List<Joint> joints) {}

    /** Links a tier for each grid of a tree, and returns them as one problem. */
    public static Hierarchy link(Tree tree, List<MgLevel> tiers, MultigridOptions method, Cycle cycle, Fluxes fluxes) {
        // The geometry is worked out on all threads; plugins are then called from this one.
        Family[] families = new Family[tree.size()];
        tiers.get(0)
                .workers
                .run(
                        tree.size(),
                        (node, worker) -> families[node] = family(tree, node, tiers, method.edgeOrder(), fluxes));
        List<List<Piece>> exposed = new ArrayList<>();
        for (int node = 0; node < tree.size(); node++) {
            MgLevel parent = tiers.get(node);
            exposed.add(families[node].exposed);
            for (Joint joint : families[node].joints) {
                attach(joint, parent, method);
            }
        }
        for (int node = 1; node < tree.size() && tree.branches(); node++) {
            Objects.requireNonNull(tiers.get(node).down).edges.borrow(tree, node, tiers, method.edgeOrder());
        }
        return new Hierarchy(tree, tiers, exposed, cycle);
    }

    private static Family family(Tree tree, int node, List<MgLevel> tiers, int edgeOrder, Fluxes fluxes) {
        MgLevel parent = tiers.get(node);
        Map<Integer, Region> coverage = tree.coverage(node);
        Region open = parent.grid.layout().region();
        for (Region covered : coverage.values()) {
            open = open.minus(covered);
        }
        List<Joint> joints = new ArrayList<>();
        for (Map.Entry<Integer, Region> entry : coverage.entrySet()) {
            MgLevel child = tiers.get(entry.getKey());
            Region covered = entry.getValue();
            Runnable reflux = () -> {};
            if (fluxes == Fluxes.CONSERVED && ConservativeReflux.appliesTo(child, parent)) {
                reflux = new ConservativeReflux(child, parent, covered, open);
            } else if (fluxes != Fluxes.LEFT && child.grid.lattice().nests(parent.grid.lattice())) {
                reflux = new Reflux(child, parent, covered, open);
            }
            joints.add(new Joint(
                    child, parent.grid.pieces(covered), new CoarseFineBoundary(child, parent, edgeOrder), reflux));
        }
        return new Family(parent.grid.pieces(open), joints);
    }

    private static void attach(Joint joint, MgLevel parent, MultigridOptions method) {
        MgLevel child = joint.child;
        if (parent.isFloating() && !child.isFloating()) {
            LevelFactory.setFloating(child);
        }
        parent.target().operator.leaveSourcesTo(child.grid);
        parent.relaxed().operator.leaveSourcesTo(child.grid);
        child.useSmoother(method.smoother());
        child.down = new CoarseGridCorrection(
                child, parent, joint.under, joint.edges, CoarseGridCorrection.Scheme.FULL_APPROXIMATION, method);
        child.down.reflux = joint.reflux;
    }

    /** Relaxes a patch that belongs to no tree, with the values on its edges held. */
    public static void relaxAlone(MgLevel patch, MultigridOptions method, int sweeps) {
        patch.useSmoother(method.smoother());
        patch.correctDefect();
        patch.relax(sweeps);
    }
}
