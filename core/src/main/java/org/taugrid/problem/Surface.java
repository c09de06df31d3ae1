package org.taugrid.problem;

import java.util.List;

/** Some parts of the boundary by name (sides, cuts, or parts with a {@code where}), and where they were named. */
public record Surface(List<String> parts, String origin) {
    /** Copies the names. */
    public Surface {
        parts = List.copyOf(parts);
    }

    /** Returns the surface made of some parts. */
    public static Surface of(String... parts) {
        return new Surface(List.of(parts), "the parts " + String.join(", ", parts));
    }
}
