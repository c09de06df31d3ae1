package org.taugrid.internal.mesh;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Span;

/** Where the cells of a grid take their diffusion from: their centres, but for a few that have been moved. */
public final class SamplePoints {
    private final Lattice lattice;
    private final NavigableMap<Span, double[]> moved = new TreeMap<>();

    SamplePoints(Lattice lattice) {
        this.lattice = lattice;
    }

    public double[] of(long i, long j, long k) {
        double[] position = moved.get(new Span(i, i + 1, j, k));
        return position != null ? position : lattice.cellCentre(i, j, k);
    }

    public void move(long i, long j, long k, double[] position) {
        moved.put(new Span(i, i + 1, j, k), position);
    }

    /** Visits the moved ones among some cells in a row, which may cross a seam, with their places in the row. */
    public void forEachMoved(long i, long j, long k, int count, ObjIntConsumer<double[]> visitor) {
        if (moved.isEmpty()) {
            return;
        }
        int laps = lattice.axis(0).isPeriodic() ? 1 : 0;
        for (int lap = -laps; lap <= laps; lap++) {
            long from = i + lap * lattice.cells(0);
            Span row = new Span(from, from + count, lattice.wrap(1, j), lattice.wrap(2, k));
            moved.subMap(row, row.between(row.to(), row.to()))
                    .forEach((cell, position) -> visitor.accept(position, (int) (cell.from() - from)));
        }
    }
}
