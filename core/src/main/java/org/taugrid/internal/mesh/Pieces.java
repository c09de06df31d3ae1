package org.taugrid.internal.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.taugrid.internal.index.Layout;

/** Some of a grid's unknowns, dealt out to the spans of that grid or of another. */
public final class Pieces {
    private final List<Piece> list;
    private final int[] firsts;
    private final long points;

    /** Takes pieces in order; the span to which each is dealt must not fall from one to the next. */
    public Pieces(List<Piece> list, int spans, ToIntFunction<Piece> spanOf) {
        this.list = list;
        firsts = new int[spans + 1];
        long count = 0;
        for (Piece piece : list) {
            firsts[spanOf.applyAsInt(piece) + 1]++;
            count += piece.length();
        }
        for (int span = 0; span < spans; span++) {
            firsts[span + 1] += firsts[span];
        }
        points = count;
    }

    /** Returns pieces of a grid, dealt to their own spans. */
    public static Pieces of(Grid grid, List<Piece> list) {
        Layout layout = grid.layout();
        return new Pieces(list, layout.spanCount(), piece -> layout.spanAt(piece.i(), piece.run().j, piece.run().k));
    }

    /** Returns every unknown of a grid. */
    public static List<Piece> whole(Grid grid) {
        List<Piece> list = new ArrayList<>(grid.runCount());
        for (int id = 0; id < grid.runCount(); id++) {
            list.add(new Piece(grid.run(id), 0, grid.run(id).length));
        }
        return list;
    }

    public List<Piece> list() {
        return list;
    }

    public long points() {
        return points;
    }

    /** Returns a span's first piece; the span after the last has the number of pieces. */
    public int first(int span) {
        return firsts[span];
    }

    public Piece get(int piece) {
        return list.get(piece);
    }
}
