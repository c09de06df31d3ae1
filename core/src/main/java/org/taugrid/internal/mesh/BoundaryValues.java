package org.taugrid.internal.mesh;

import java.util.Arrays;
import java.util.Objects;
import org.taugrid.internal.geometry.Condition;
import org.taugrid.internal.geometry.CutFinder;
import org.taugrid.internal.geometry.Evaluators;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Abscissas;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Slots;
import org.taugrid.problem.Problem;

/** A problem's Dirichlet values at a grid's points. They can be taken anew when the data change, on the same grid. */
public final class BoundaryValues {
    private final Grid grid;
    private final DirichletSites sites;
    private final double[] values;

    public BoundaryValues(Grid grid, Problem problem) {
        this.grid = grid;
        sites = grid.sites();
        values = new double[sites.count];
        Geometry geometry = new Geometry(problem);
        Abscissas abscissas = new Abscissas();
        for (int n = 0; n < values.length; ) {
            int length = rowFrom(n, geometry, abscissas);
            for (int end = n + Math.max(1, length); n < end; n++) {
                values[n] = length > 0 && Double.isFinite(values[n]) ? values[n] : valueAt(n, geometry);
            }
        }
    }

    /** Evaluates a row of sites that have one condition throughout, as most sides have, and returns its length; else 0. */
    private int rowFrom(int first, Geometry geometry, Abscissas abscissas) {
        int part = sites.parts[first];
        int length = 1;
        while (first + length < values.length
                && sites.parts[first + length] == part
                && sites.points[first + length] == sites.points[first] + length) {
            length++;
        }
        Condition condition = part < 2 || length < 3 ? null : geometry.conditionThroughout(part);
        if (condition == null || condition.value().dependsOnSolution()) {
            return 0;
        }
        Lattice lattice = grid.lattice();
        long[] at = grid.layout().indices(sites.points[first]);
        length = (int) Math.min(
                length,
                grid.layout().span(grid.layout().spanAt(at[0], at[1], at[2])).to() - at[0]);
        double[] row = new double[length];
        geometry.evaluators()
                .of(condition.value())
                .row(
                        abscissas.points(lattice, at[0], length),
                        length,
                        lattice.coordinate(1, at[1]),
                        lattice.coordinate(2, at[2]),
                        Evaluators.NO_FIELDS,
                        row);
        System.arraycopy(row, 0, values, first, length);
        return length;
    }

    private double valueAt(int site, Geometry geometry) {
        if (sites.parts[site] < 0) {
            return Objects.requireNonNull(sites.hits.get(sites.points[site]))
                    .get(0)
                    .value(geometry);
        }
        Lattice lattice = grid.lattice();
        long[] at = grid.layout().indices(sites.points[site]);
        double[] position = lattice.position(at[0], at[1], at[2]);
        Condition condition = geometry.conditionAt(sites.parts[site], lattice.nudged(position, sites.slots[site]));
        double value = geometry.valueAt(condition, position);
        if (Double.isNaN(value)) {
            // A form such as x log x has a limit from inside.
            int[] inward = new int[3];
            Arrays.setAll(inward, a -> a == grid.dimension() ? 0 : at[a] == lattice.cells(a) ? -1 : 1);
            value = geometry.valueAt(condition, lattice.nudged(position, Slots.of(inward[0], inward[1], inward[2])));
        }
        if (!Double.isFinite(value)) {
            throw Evaluators.noValue(condition.value(), position, grid.dimension());
        }
        return value;
    }

    /** Returns whether a problem's data jump across a slit at the very points at which those did that a grid was made for. */
    public static boolean suit(Grid grid, Problem problem) {
        Geometry geometry = new Geometry(problem);
        return grid.sites().hits.entrySet().stream()
                .allMatch(site -> CutFinder.disagree(site.getValue(), geometry)
                        == (grid.kind(site.getKey()) == PointKind.TWO_FACED));
    }

    public void impose(double[] u) {
        for (int n = 0; n < values.length; n++) {
            u[sites.points[n]] = values[n];
        }
    }

    /** Returns the mean; 0 if there are none. */
    public double mean() {
        return Arrays.stream(values).average().orElse(0);
    }
}
