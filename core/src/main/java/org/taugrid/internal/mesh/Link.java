package org.taugrid.internal.mesh;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.taugrid.problem.Interface;

/**
 * What lies along the edge between two neighbouring points. Shares of the way count from its low end.
 *
 * @param share where the surface that parts its ends meets it; a half if none does
 * @param pieces the stretches between its jumps that lie in the domain
 * @param ends for each end, the first cut that is met from there
 */
public record Link(Kind kind, double share, List<Stretch> pieces, List<Passage> passages, List<@Nullable End> ends) {
    public enum Kind {
        /** Its ends lie in one material. Something may graze it. */
        OPEN,
        /** It passes from one material to another, or through a thin layer or an interface. */
        JUMP,
        /** It meets a Neumann or Robin wall. */
        WALL,
        /** It meets a Dirichlet cut, or lies outside the domain. */
        CLOSED
    }

    /** A share of the link, and a position in it. */
    public record Stretch(double length, double[] position) {}

    /** A place where it crosses an interface, which lies before the piece with a number. */
    public record Passage(Interface surface, int piece, double[] position) {}

    /** Where it meets a cut, and whether the condition there is Dirichlet's. */
    public record End(int cut, double share, double[] position, boolean isDirichlet) {}

    /** Returns this with the first cut that it meets taken for a wall. */
    Link asWall() {
        return ends.stream()
                .filter(Objects::nonNull)
                .findFirst()
                .map(end -> new Link(Kind.WALL, end.share(), pieces, passages, ends))
                .orElse(this);
    }

    /** Returns whether the solution is not smooth along it. */
    public boolean isSevered() {
        return kind == Kind.JUMP || kind == Kind.WALL;
    }

    /** Returns whether a wall, an interface or a thin layer lies between its ends. */
    public boolean isDivided() {
        return kind == Kind.WALL || !passages.isEmpty() || pieces.size() > 2;
    }
}
