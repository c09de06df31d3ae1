package org.taugrid.internal.multigrid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.internal.mesh.Tree;
import org.taugrid.internal.operator.LevelOperator;
import org.taugrid.internal.transfer.Interpolation;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;

/**
 * The values on the edges of a level's patches: u = I u_parent + d (Guide §9.1). The offset d is zero except where the
 * edge lies in a region that belongs to another branch of the tree, which may resolve a layer that the parent cannot.
 * There d = I u_branch − I u_parent, and it is held for the length of a cycle.
 */
public final class CoarseFineBoundary {
    private final LevelOperator fine;
    private final LevelOperator coarse;
    private final SparseMap fromParent;
    private final List<SiblingFill> fills = new ArrayList<>();

    private record SiblingFill(LevelOperator donor, SparseMap values, double[][] offsets) {}

    public CoarseFineBoundary(LevelOperator fine, LevelOperator coarse, int order) {
        this.fine = fine;
        this.coarse = coarse;
        fromParent = Interpolation.ofEdges(coarse.grid, fine.grid, order);
    }

    /** Finds the other branches that own the region just beyond the edges of a tree's grid. */
    public void findDonors(Tree tree, int node, List<MgLevel> levels, int order) {
        Lattice lattice = fine.grid.lattice();
        Map<Integer, SparseMap> maps = new TreeMap<>();
        Map<Integer, Interpolator> interpolators = new HashMap<>();
        fine.grid.edges().forEach((i, j, k) -> {
            int point = fine.grid.layout().number(i, j, k);
            double[] position = lattice.position(i, j, k);
            int owner = fine.grid.kind(point) == PointKind.EDGE ? sourceOf(tree, node, position) : node;
            double[] world = lattice.frame().toWorld(position);
            if (!tree.isAncestor(owner, node) && !goesInCircles(tree, owner, world)) {
                Grid donor = tree.grid(owner);
                SparseMap map = maps.computeIfAbsent(owner, unused -> new SparseMap(0, 0));
                map.startRow(point);
                interpolators
                        .computeIfAbsent(owner, unused -> new Interpolator(donor, order))
                        .atPosition(donor.lattice().frame().toLocal(world), map);
            }
        });
        maps.forEach((owner, map) ->
                fills.add(new SiblingFill(levels.get(owner).operator, map, new double[fine.fields()][map.rows()])));
    }

    /** Where the edges of several grids meet, each may wait for another's value, which would leave it undetermined. */
    private static boolean goesInCircles(Tree tree, int donor, double[] world) {
        int node = donor;
        for (int step = 0; step < tree.size(); step++) {
            int next = sourceOf(tree, node, tree.grid(node).lattice().frame().toLocal(world));
            if (next == node) {
                return false;
            }
            node = next;
        }
        return true;
    }

    /**
     * Returns the grid from which a grid has its value at a position in its frame: itself, unless that is on an edge.
     *
     * <p>Only a grid that descends from the nearest ancestor to reach past the edge may be a donor. That ancestor holds the donor's
     * values by injection, so d has no smooth part; one that had would act as a source, and the cycles would diverge.
     */
    private static int sourceOf(Tree tree, int node, double[] position) {
        Grid grid = tree.grid(node);
        Lattice lattice = grid.lattice();
        int source = node;
        for (int cell = 0; cell < 1 << lattice.dimension(); cell++) {
            double[] near = position.clone();
            for (int a = 0; a < lattice.dimension(); a++) {
                near[a] = lattice.axis(a).wrap(near[a] + Slots.side(cell, a) * lattice.spacing(a) / 4096);
            }
            long[] index = lattice.cellAt(near);
            if (!grid.cells().contains(index[0], index[1], index[2])) {
                int owner = ownerBeyond(tree, node, lattice.frame().toWorld(near));
                if (!tree.isAncestor(owner, node) && !tree.isAncestor(node, owner)) {
                    return owner;
                }
                source = tree.parent(node);
            }
        }
        return source;
    }

    private static int ownerBeyond(Tree tree, int node, double[] world) {
        int ancestor = tree.parent(node);
        while (ancestor > 0
                && !tree.grid(ancestor)
                        .holdsCellAt(tree.grid(ancestor).lattice().frame().toLocal(world))) {
            ancestor = tree.parent(ancestor);
        }
        return tree.owner(world, ancestor);
    }

    /** Follows the parent. */
    void interpolate() {
        assign(false);
    }

    /** Takes the offsets afresh too. */
    public void renew() {
        assign(true);
    }

    private void assign(boolean renews) {
        for (int field = 0; field < fine.fields(); field++) {
            double[] u = fine.u[field];
            fromParent.assign(coarse.u[field], u);
            for (SiblingFill fill : fills) {
                double[] offsets = fill.offsets[field];
                for (int row = 0; row < offsets.length; row++) {
                    int point = fill.values.target(row);
                    double value = renews ? fill.values.sum(row, fill.donor.u[field]) : u[point] + offsets[row];
                    offsets[row] = renews ? value - u[point] : offsets[row];
                    u[point] = value;
                }
            }
        }
        fine.changed();
    }
}
