package org.taugrid.internal.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.grid.Cells;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.internal.grid.Grid;
import org.taugrid.internal.grid.Region;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.internal.transfer.Interpolator;
import org.taugrid.internal.transfer.SparseMap;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Norms;

/** A field on a whole grid and the levels of patches over it. */
public final class Composite implements Approximation {
    private final Problem problem;
    private final List<Sheet> sheets;
    private final int firstLevel;
    private final Workers workers;
    private final List<Cells> leafCells = new ArrayList<>();
    private final List<Quadrature> quadratures = new ArrayList<>();
    private final Queue<Geometry> idleGeometries = new ConcurrentLinkedQueue<>();
    private @Nullable Geometry geometry;

    /** Takes the sheets from the root up, and the number of grids under the root. */
    public Composite(Problem problem, List<Sheet> sheets, int firstLevel, Workers workers) {
        this.problem = problem;
        this.sheets = List.copyOf(sheets);
        this.firstLevel = firstLevel;
        this.workers = workers;
    }

    public List<Sheet> sheets() {
        return sheets;
    }

    public Sheet top() {
        return sheets.get(sheets.size() - 1);
    }

    Workers workers() {
        return workers;
    }

    /** Returns another field on the same grids. */
    public Composite with(List<Sheet> others) {
        return new Composite(problem, others, firstLevel, workers);
    }

    public Composite copy() {
        List<Sheet> copies = new ArrayList<>();
        for (Sheet sheet : sheets) {
            copies.add(sheet.with(sheet.values().clone()));
        }
        return with(copies);
    }

    /** Returns the points, of any kind, that no finer grid covers. */
    public long uncoveredPoints() {
        long count = top().grid().size();
        for (int level = 0; level < sheets.size() - 1; level++) {
            count += sheets.get(level).grid().size()
                    - sheets.get(level).grid().lattice().corners(covered(level)).size();
        }
        return count;
    }

    private Region covered(int level) {
        Grid finer = sheets.get(level + 1).grid();
        return sheets.get(level).grid().lattice().cellsOver(finer.lattice(), finer.cells());
    }

    private Geometry geometry() {
        geometry = geometry == null ? new Geometry(problem) : geometry;
        return geometry;
    }

    private List<Cells> leafCells() {
        for (int level = leafCells.size(); level < sheets.size(); level++) {
            Cells cells = Cells.of(sheets.get(level).grid(), geometry());
            leafCells.add(level == sheets.size() - 1 ? cells : cells.minus(covered(level)));
        }
        return leafCells;
    }

    @Override
    public List<String> fields() {
        return problem.fields();
    }

    @Override
    public double[] at(Point point) {
        // No lock: an integrand may ask for values, from the threads that its integral is waiting for.
        Geometry own = Objects.requireNonNullElseGet(idleGeometries.poll(), () -> new Geometry(problem));
        double[] position = own.justInside(
                new double[] {point.x(), point.y(), point.z()}, top().grid().lattice());
        idleGeometries.add(own);
        if (position == null) {
            return new double[] {Double.NaN};
        }
        int level = sheets.size() - 1;
        while (level > 0 && !sheets.get(level).grid().holdsCellAt(position)) {
            level--;
        }
        SparseMap weights = new SparseMap(1, 64);
        weights.startRow(0);
        new Interpolator(sheets.get(level).grid(), 4).atPosition(position, weights);
        return new double[] {weights.sum(0, sheets.get(level).values())};
    }

    @Override
    public double integral(Expression integrand) {
        return measure(integrand, false).sum;
    }

    /** Returns the mean over the domain. */
    public double mean() {
        Moments moments = measure(Expression.of((x, y, z, u) -> u), false);
        return moments.sum / moments.volume;
    }

    @Override
    public Norms error(String field, Expression exact) {
        if (!fields().contains(field)) {
            throw new IllegalArgumentException("there is no field '" + field + "', only " + fields());
        }
        Moments moments = measure(exact, true);
        return new Norms(moments.max, moments.l2(), moments.absoluteSum);
    }

    private synchronized Moments measure(Expression expression, boolean asError) {
        for (int level = quadratures.size(); level < sheets.size(); level++) {
            quadratures.add(new Quadrature(sheets.get(level), leafCells().get(level), geometry()));
        }
        Moments total = new Moments();
        for (Quadrature quadrature : quadratures) {
            total.add(quadrature.measure(expression, asError, workers));
        }
        return total;
    }

    @Override
    public synchronized List<Leaves> leaves() {
        List<Leaves> result = new ArrayList<>();
        for (int level = 0; level < sheets.size(); level++) {
            Leaves leaves = new LeafView(sheets.get(level), leafCells().get(level), firstLevel + level, geometry());
            if (leaves.cellCount() > 0) {
                result.add(leaves);
            }
        }
        return result;
    }
}
