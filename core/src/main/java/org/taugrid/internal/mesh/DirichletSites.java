package org.taugrid.internal.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.geometry.CutFinder.Hit;
import org.taugrid.internal.index.Slots;

/** Where a grid takes Dirichlet data, in the order of its points. The data themselves are {@link BoundaryValues}. */
final class DirichletSites {
    int count;
    int[] points = new int[64];

    /** For a point on a side or a wall, the boundary part. */
    int[] parts = new int[64];

    /** For such a point, the slot toward the place whose condition holds at it. */
    byte[] slots = new byte[64];

    /** For a point on or in a cut, the links that reach it. */
    final Map<Integer, List<Hit>> hits = new HashMap<>();

    void add(int point, int part, int slot) {
        if (count == points.length) {
            points = Arrays.copyOf(points, 2 * count);
            parts = Arrays.copyOf(parts, 2 * count);
            slots = Arrays.copyOf(slots, 2 * count);
        }
        points[count] = point;
        parts[count] = part;
        slots[count++] = (byte) slot;
    }

    void add(int point, List<Hit> links) {
        add(point, -1, Slots.CENTRE);
        hits.put(point, links);
    }
}
