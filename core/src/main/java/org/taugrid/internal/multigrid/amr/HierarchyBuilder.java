package org.taugrid.internal.multigrid.amr;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.mesh.Tree;
import org.taugrid.internal.multigrid.CoarseFineBoundary;
import org.taugrid.internal.multigrid.CoarseGridCorrection;
import org.taugrid.internal.multigrid.CoarseGridCorrection.Overlap;
import org.taugrid.internal.multigrid.CoarseGridCorrection.Scheme;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.multigrid.MultigridOptions;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.operator.stencil.StencilOperator;

/** Links the patches of a tree to their parents and to each other. */
public final class HierarchyBuilder {
    private HierarchyBuilder() {}

    /** What is done about the flux across the edges of patches. */
    public enum Fluxes {
        UNCORRECTED,
        /** By {@link Reflux}. */
        BALANCED,
        /** By {@link ConservativeReflux} where that applies, and otherwise balanced. */
        CONSERVED
    }

    private record Children(List<Piece> exposed, Map<Integer, Overlap> overlaps) {}

    /** Links a level for each grid of a tree, and returns them as one problem. */
    public static Hierarchy link(
            Tree tree, List<MgLevel> levels, MultigridOptions options, Cycle cycle, Fluxes fluxes) {
        // The geometry is worked out on all threads; smoothers and transfers are then called from this one.
        Children[] families = new Children[tree.size()];
        levels.get(0)
                .operator
                .workers
                .run(
                        tree.size(),
                        (node, worker) -> families[node] = children(tree, node, levels, options.edgeOrder(), fluxes));
        for (int node = 0; node < tree.size(); node++) {
            MgLevel parent = levels.get(node);
            families[node].overlaps.forEach((child, overlap) -> attach(levels.get(child), parent, overlap, options));
        }
        for (int node = 1; node < tree.size() && tree.branches(); node++) {
            levels.get(node).down().overlap.edges().findDonors(tree, node, levels, options.edgeOrder());
        }
        return new Hierarchy(
                tree, levels, Stream.of(families).map(Children::exposed).toList(), cycle);
    }

    private static Children children(Tree tree, int node, List<MgLevel> levels, int edgeOrder, Fluxes fluxes) {
        LevelOperator parent = levels.get(node).operator;
        Map<Integer, Region> coverage = tree.coverage(node);
        Region open = coverage.values().stream().reduce(parent.grid.layout().region(), Region::minus);
        Map<Integer, Overlap> overlaps = new LinkedHashMap<>();
        coverage.forEach((number, covered) -> {
            LevelOperator child = levels.get(number).operator;
            Runnable reflux = () -> {};
            if (fluxes == Fluxes.CONSERVED
                    && child instanceof StencilOperator fine
                    && parent instanceof StencilOperator coarse
                    && ConservativeReflux.appliesTo(fine, coarse)) {
                reflux = new ConservativeReflux(fine, coarse, covered, open);
            } else if (fluxes != Fluxes.UNCORRECTED && child.grid.lattice().nests(parent.grid.lattice())) {
                reflux = new Reflux(child.grid.lattice(), parent, covered, open);
            }
            overlaps.put(
                    number,
                    new Overlap(parent.grid.pieces(covered), new CoarseFineBoundary(child, parent, edgeOrder), reflux));
        });
        return new Children(parent.grid.pieces(open), overlaps);
    }

    private static void attach(MgLevel child, MgLevel parent, Overlap overlap, MultigridOptions options) {
        IntStream.range(0, parent.operator.fields())
                .filter(parent.operator::floats)
                .forEach(child.operator::setFloating);
        if (parent.operator instanceof StencilOperator stencils) {
            stencils.leaveSourcesTo(child.grid());
        }
        CoarseGridCorrection.link(child, parent, overlap, Scheme.FULL_APPROXIMATION, options);
    }
}
