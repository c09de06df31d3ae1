package org.taugrid.internal.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** Some of a grid's unknowns, dealt out to the slabs of that grid or of another. */
public final class Pieces {
    private final List<Piece> list;
    private final int[] firsts;
    private final long points;

    /** Takes pieces in order; the slab to which each is dealt must not fall from one to the next. */
    public Pieces(List<Piece> list, int slabs, ToIntFunction<Piece> slabOf) {
        this.list = list;
        firsts = new int[slabs + 1];
        long count = 0;
        for (Piece piece : list) {
            firsts[slabOf.applyAsInt(piece) + 1]++;
            count += piece.length();
        }
        for (int slab = 0; slab < slabs; slab++) {
            firsts[slab + 1] += firsts[slab];
        }
        points = count;
    }

    /** Returns pieces of a grid, dealt to their own slabs. */
    public static Pieces of(Grid grid, List<Piece> list) {
        Layout layout = grid.layout();
        return new Pieces(
                list, layout.slabCount(), piece -> layout.slabAt(piece.run().index(grid.dimension() - 1)));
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

    /** Returns a slab's first piece; the slab after the last has the number of pieces. */
    public int first(int slab) {
        return firsts[slab];
    }

    public Piece get(int piece) {
        return list.get(piece);
    }
}
