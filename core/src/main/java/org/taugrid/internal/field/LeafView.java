package org.taugrid.internal.field;

import java.util.List;
import org.taugrid.internal.grid.Abscissas;
import org.taugrid.internal.grid.Cells;
import org.taugrid.internal.grid.Frame;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Lattice;
import org.taugrid.internal.grid.Layout;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.grid.Span;
import org.taugrid.solution.Leaves;

/** A sheet's uncovered cells, for drawing: cut cells end at the cut, and periodic seams lie open. */
final class LeafView implements Leaves {
    private final Sheet sheet;
    private final int level;
    private final Region cells;
    private final Layout corners;
    private final List<Rim.Corner> rim;

    LeafView(Sheet sheet, Cells leaves, int level, Geometry geometry) {
        this.sheet = sheet;
        this.level = level;
        Lattice lattice = sheet.grid().lattice().opened();
        cells = leaves.alive();
        corners = new Layout(lattice, lattice.corners(cells));
        rim = Rim.of(sheet, leaves.partial(), corners, geometry);
    }

    @Override
    public int dimension() {
        return sheet.grid().dimension();
    }

    @Override
    public int level() {
        return level;
    }

    @Override
    public long pointCount() {
        return corners.size();
    }

    @Override
    public long cellCount() {
        return cells.size();
    }

    @Override
    public void forEachPoint(PointVisitor visitor) {
        Lattice lattice = corners.lattice();
        Frame frame = lattice.frame();
        Layout held = sheet.grid().layout();
        Abscissas abscissas = new Abscissas();
        double[] fields = new double[1];
        int number = 0;
        int moved = 0;
        for (Span span : corners.region().spans()) {
            int count = span.length();
            double[] x = abscissas.points(lattice, span.from(), count);
            double y = lattice.coordinate(1, span.j());
            double z = lattice.coordinate(2, span.k());
            int first = held.number(span.from(), span.j(), span.k());
            for (int n = 0; n < count; n++, number++) {
                if (moved < rim.size() && rim.get(moved).number() == number) {
                    Rim.Corner corner = rim.get(moved++);
                    fields[0] = corner.value();
                    visitor.visit(corner.position()[0], corner.position()[1], corner.position()[2], fields);
                    continue;
                }
                fields[0] = sheet.values()[n < count - 1 ? first + n : held.number(span.to() - 1, span.j(), span.k())];
                if (frame.isUpright()) {
                    visitor.visit(x[n], y, z, fields);
                } else {
                    visitor.visit(frame.worldX(x[n], y), frame.worldY(x[n], y), z, fields);
                }
            }
        }
    }

    @Override
    public void forEachCell(CellVisitor visitor) {
        int[] firsts = new int[1 << dimension()];
        int[] numbers = new int[firsts.length];
        for (Span span : cells.spans()) {
            for (int c = 0; c < firsts.length; c++) {
                firsts[c] = corners.number(span.from() + (c & 1), span.j() + (c >> 1 & 1), span.k() + (c >> 2));
            }
            for (int n = 0; n < span.length(); n++) {
                for (int c = 0; c < firsts.length; c++) {
                    numbers[c] = firsts[c] + n;
                }
                visitor.visit(numbers);
            }
        }
    }
}
