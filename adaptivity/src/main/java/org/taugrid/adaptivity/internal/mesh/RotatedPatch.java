package org.taugrid.adaptivity.internal.mesh;

import java.util.Optional;
import org.taugrid.internal.index.Frame;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.OwnedBox;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.PointKind;
import org.taugrid.problem.Domain;

/**
 * The first grid of a rotated patch, with its parent's mesh size. Its first axis lies along the layer.
 *
 * @param level the upright level that is its parent
 * @param blocks of four cells: the owned box with its margin, as far as that lies in the domain's box
 */
public record RotatedPatch(int level, OwnedBox ownedBox, Lattice lattice, Region blocks) {
    /** The least half-width, in blocks, at which the coarsest twin still keeps a layer well inside. */
    public static final int HALF_WIDTH = 3;

    /** Returns the strip that covers at least a rectangle. */
    public static RotatedPatch over(
            Domain domain, Lattice parent, int level, Frame frame, double halfLength, double halfWidth) {
        double block = 4 * Math.min(parent.spacing(0), parent.spacing(1));
        long along = (long) Math.ceil(halfLength / block - 1e-9);
        long across = (long) Math.ceil(halfWidth / block - 1e-9);
        OwnedBox ownedBox = new OwnedBox(frame, block * (double) along, block * (double) across, block);
        // The lattice is a block larger than the grid, so that the grid's sides are edges and not boundaries.
        Lattice lattice = Lattice.around(frame, block / 4, 4 * (along + 2), 4 * (across + 2));
        Lattice coarse = lattice.refined(-2);
        Region blocks = ownedBox.grown(1.5 * block).cellsInside(coarse, coarse.allCells());
        return new RotatedPatch(
                level, ownedBox, lattice, OwnedBox.of(domain).grown(block).cellsTouching(coarse, blocks));
    }

    /**
     * Returns what a turned grid could not represent within the strip, if there is anything: all of these need to lie on
     * grid lines. Takes a whole upright grid with its equations assembled.
     */
    public Optional<String> obstacle(Grid whole) {
        Lattice upright = whole.lattice();
        OwnedBox reach = ownedBox.grown(ownedBox.margin() + Math.max(upright.spacing(0), upright.spacing(1)));
        if (!reach.points(upright, whole.walls()).isEmpty()) {
            return Optional.of("a Neumann or Robin boundary");
        }
        // A curved cut passes through lone points by chance.
        Region lines = whole.points(
                point -> whole.isBarrier(point) || whole.isFitted(point) || whole.kind(point) == PointKind.TWO_FACED);
        Region inside = reach.points(upright, lines);
        boolean joined = upright.growPoints(inside, 1).size() < 9 * inside.size();
        return joined ? Optional.of("a cut along grid lines or a jump in the diffusion") : Optional.empty();
    }
}
