package org.taugrid.internal.operator.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.geometry.Chart;
import org.taugrid.internal.index.Span;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.operator.block.BlockBoundary.Contact;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Problem;

/** All that a system's equations need to know of a grid and that no solving changes. */
final class BlockGrid {
    static final int ABSENT = Integer.MIN_VALUE;

    /** The place of a cell's area after the four metric terms; the coefficients follow it. */
    static final int AREA = 4;

    final BlockProblem stated;
    final Grid grid;
    final int size;

    /** For each point, by {@link #slot}, what to add to its number to get a neighbour's. Equal tables are shared. */
    final int[][] steps;

    /** The same by slot × fields + field, from the point's first unknown to any of a neighbour. */
    final int[][] columnSteps;

    /** The area that belongs to each point, over that of a cell of the lattice; 0 on a patch's edge. */
    final double[] shares;

    /** The metric terms, the area and the coefficients; one that is the same everywhere has a single entry. */
    final double[][] terms;

    /** For each point on the boundary, its contact along each axis. */
    final @Nullable Contact[] @Nullable [] contacts;

    private BlockBoundary sides;

    BlockGrid(BlockProblem stated, Grid grid) {
        this.stated = stated;
        this.grid = grid;
        size = grid.size();
        sides = new BlockBoundary(stated);
        steps = new int[size][];
        columnSteps = new int[size][];
        shares = new double[size];
        contacts = new Contact[size][];
        terms = new double[AREA + 1 + stated.coefficients.size()][];
        Domain domain = stated.problem.domain();
        Chart chart = domain.map().isEmpty() ? null : new Chart(domain);
        Arrays.setAll(terms, n -> {
            boolean varies = n <= AREA
                    ? chart != null
                    : stated.coefficients.get(n - AREA - 1).variesInSpace();
            return new double[varies ? size : 1];
        });
        int point = 0;
        for (Span span : grid.layout().region().spans()) {
            for (long i = span.from(); i < span.to(); i++, point++) {
                double[] position = grid.lattice().position(i, span.j(), 0);
                findNeighbours(point, i, span.j());
                measure(point, position, chart);
                shares[point] =
                        isUnknown(point) ? term(AREA, point) / grid.lattice().cellVolume() : 0;
                touchSides(point, new long[] {i, span.j()}, position);
            }
        }
    }

    private void findNeighbours(int point, long i, long j) {
        int reach = stated.reach;
        if (grid.layout().isBox() && i > reach && i + reach < grid.layout().longestSpan()) {
            steps[point] = steps[point - 1];
            columnSteps[point] = columnSteps[point - 1];
            return;
        }
        int[] table = new int[(2 * reach + 1) * (2 * reach + 1)];
        for (int dj = -reach; dj <= reach; dj++) {
            for (int di = -reach; di <= reach; di++) {
                int other = grid.layout().number(i + di, j + dj, 0);
                table[slot(di, dj)] = other < 0 ? ABSENT : other - point;
            }
        }
        boolean alike = point > 0 && Arrays.equals(table, steps[point - 1]);
        int count = stated.fieldCount();
        steps[point] = alike ? steps[point - 1] : table;
        columnSteps[point] = alike ? columnSteps[point - 1] : new int[table.length * count];
        if (!alike) {
            Arrays.setAll(columnSteps[point], key -> table[key / count] * count + key % count);
        }
    }

    private void measure(int point, double[] position, @Nullable Chart chart) {
        if (chart != null) {
            chart.moveTo(position[0], position[1]);
        }
        for (int n = 0; n < terms.length; n++) {
            if (point >= terms[n].length) {
                continue;
            }
            if (n < AREA) {
                double gradient = chart != null ? chart.gradient(n / 2, n % 2) : n / 2 == n % 2 ? 1 : 0;
                terms[n][point] = gradient / grid.lattice().spacing(n / 2);
            } else if (n == AREA) {
                terms[n][point] = grid.lattice().cellVolume() * (chart != null ? chart.area() : 1);
            } else {
                terms[n][point] = sides.finite(stated.coefficients.get(n - AREA - 1), position);
            }
        }
    }

    private void touchSides(int point, long[] index, double[] position) {
        @Nullable Contact[] found = new Contact[2];
        for (int axis = 0; axis < 2; axis++) {
            int side = index[axis] == 0 ? -1 : index[axis] == grid.lattice().cells(axis) ? 1 : 0;
            if (side != 0 && !grid.lattice().axis(axis).isPeriodic()) {
                found[axis] = sides.at(axis, side, position);
                contacts[point] = found;
                shares[point] /= 2;
            }
        }
    }

    /** Takes the boundary values of a problem that differs in nothing else. */
    void restate(Problem problem) {
        sides = new BlockBoundary(new BlockProblem(stated.system, problem, stated.workers, stated.work));
        for (int point = 0; point < size; point++) {
            for (int axis = 0; axis < 2; axis++) {
                Contact old = contact(point, axis);
                if (old != null) {
                    long[] at = grid.layout().indices(point);
                    double[] values = sides.at(axis, old.side(), grid.lattice().position(at[0], at[1], 0))
                            .values();
                    System.arraycopy(values, 0, old.values(), 0, values.length);
                }
            }
        }
    }

    int slot(int di, int dj) {
        return (dj + stated.reach) * (2 * stated.reach + 1) + di + stated.reach;
    }

    /** Returns the point a step along an axis from another; −1 if there is none. */
    int beside(int point, int axis, int direction) {
        int step = steps[point][axis == 0 ? slot(direction, 0) : slot(0, direction)];
        return step == ABSENT ? -1 : point + step;
    }

    boolean isBesideEdge(int point) {
        for (int side = 0; side < 4; side++) {
            int other = beside(point, side / 2, 2 * (side % 2) - 1);
            if (other >= 0 && !isUnknown(other)) {
                return true;
            }
        }
        return false;
    }

    boolean isUnknown(int point) {
        return grid.kind(point).isUnknown();
    }

    @Nullable
    Contact contact(int point, int axis) {
        @Nullable Contact[] both = contacts[point];
        return both == null ? null : both[axis];
    }

    double term(int index, int point) {
        double[] values = terms[index];
        return values[values.length == 1 ? 0 : point];
    }
}
