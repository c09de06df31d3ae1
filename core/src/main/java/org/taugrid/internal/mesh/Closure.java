package org.taugrid.internal.mesh;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.CutFinder;
import org.taugrid.internal.index.Slots;

/**
 * How the boundary, or a jump, passes by an unknown.
 *
 * @param cells bit c is set if cell c around the point lies on the domain's side of every Neumann or Robin wall
 * @param volume the share of the cells that do
 * @param faces the pieces of wall that touch the point
 * @param crossings where links to neighbours meet Dirichlet cuts
 * @param fitted by cell, those that a wall or a jump passes through; empty if there are none
 */
public record Closure(
        int cells, double volume, List<Face> faces, List<Crossing> crossings, List<@Nullable FittedCell> fitted) {
    /** Returns the link in a slot along an axis, if it lies in a fitted cell. */
    public @Nullable Link link(int axis, int side) {
        for (int cell = 0; cell < fitted.size(); cell++) {
            FittedCell own = fitted.get(cell);
            if (own != null && Slots.side(cell, axis) == side) {
                return own.link(fitted.size() - 1 - cell, axis);
            }
        }
        return null;
    }

    /** Returns whether a wall or a jump may lie between the point and the neighbour in a slot. */
    public boolean isSevered(int slot) {
        for (int a = 0; a < 3 && !fitted.isEmpty(); a++) {
            int offset = Slots.offset(slot, a);
            if (offset != 0) {
                Link link = link(a, offset);
                return slot != Slots.along(a, offset) || (link != null && link.isSevered());
            }
        }
        return false;
    }

    /** Returns whether a Neumann or Robin wall bounds its volume. */
    public boolean isOnWall() {
        return !faces.isEmpty()
                || IntStream.range(0, fitted.isEmpty() ? 0 : 2 * Integer.numberOfTrailingZeros(fitted.size()))
                        .mapToObj(n -> link(n / 2, Slots.side(n, 0)))
                        .anyMatch(link -> link != null && link.kind() == Link.Kind.WALL);
    }

    public boolean holds(int cell) {
        return (cells >> cell & 1) != 0;
    }

    /** Returns whether the neighbour in a slot is a corner of a cell that is held. */
    public boolean reaches(int slot, int dimension) {
        for (int cell = 0; cell < 1 << dimension; cell++) {
            boolean corner = holds(cell);
            for (int a = 0; a < dimension; a++) {
                corner &= Slots.offset(slot, a) != -Slots.side(cell, a);
            }
            if (corner) {
                return true;
            }
        }
        return false;
    }

    /** The side of a cell around the point that is normal to an axis, touches the point and is a wall of a boundary part. */
    public record Face(int axis, int cell, int part) {
        /** Returns the slot that points from the point into a face. */
        public static int along(int axis, int cell, int dimension) {
            return Slots.of(
                    axis == 0 ? 0 : Slots.side(cell, 0),
                    axis == 1 ? 0 : Slots.side(cell, 1),
                    axis == 2 || dimension == 2 ? 0 : Slots.side(cell, 2));
        }
    }

    /** A Dirichlet cut at a fraction, in (0, 1], of the way to the neighbour in a slot. */
    public record Crossing(int slot, CutFinder.Hit hit) {
        public double fraction() {
            return hit.fraction();
        }
    }

    /** Returns whether a Dirichlet cut ends between the point and a neighbour. */
    public boolean isBesideCurvedCut() {
        return crossings.stream().anyMatch(crossing -> crossing.fraction() < 1);
    }
}
