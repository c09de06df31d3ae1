package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.field.MappedSolution;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.mesh.Piece;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.Cycled;

/** A system on a whole grid, the levels of patches over it, and the coarser grids that its cycles use. */
public final class SystemTree implements Cycled {
    private final List<SystemLevel> levels;
    private final Cycle cycle;
    private final BlockProblem model;
    private final List<List<Piece>> exposed = new ArrayList<>();

    /** The part of the root's excess that the patches have been given. */
    private final double[] shared;

    private double queued;

    /** Takes the levels from the whole one up. */
    public SystemTree(List<SystemLevel> levels, Cycle cycle) {
        this.levels = List.copyOf(levels);
        this.cycle = cycle;
        model = top().state.mesh.model;
        shared = new double[model.fieldCount()];
        for (int n = 0; n < levels.size(); n++) {
            Grid grid = levels.get(n).grid();
            Region region = grid.layout().region();
            if (n + 1 < levels.size()) {
                region = region.minus(levels.get(n + 1).coupling().covered());
            }
            exposed.add(grid.pieces(region));
        }
        settle();
    }

    private SystemLevel top() {
        return levels.get(levels.size() - 1);
    }

    /** Returns a view of the approximation, which changes with it. */
    public Fields view() {
        List<CompositeField> fields = new ArrayList<>();
        for (int field = 0; field < model.fieldCount(); field++) {
            List<LevelField> sheets = new ArrayList<>();
            for (int n = 0; n < levels.size(); n++) {
                sheets.add(new LevelField(levels.get(n).grid(), levels.get(n).state.fields[field], exposed.get(n)));
            }
            fields.add(new CompositeField(model.transfer, sheets, levels() - sheets.size(), model.workers));
        }
        return new Fields(model.fields, fields);
    }

    /** Returns what has been taken off the equation of each floating field, by the field's name. */
    public Map<String, Double> excesses() {
        Map<String, Double> excesses = new LinkedHashMap<>();
        for (int field : top().floating()) {
            excesses.put(model.fields.get(field), levels.get(0).excesses[field]);
        }
        return excesses;
    }

    /** Gives each floating field zero mean. That changes no residual. */
    public void recentre() {
        for (int field : top().floating()) {
            double mean = MappedSolution.mean(
                    model.problem.domain(), view().components().get(field));
            for (SystemLevel level : levels) {
                double[] values = level.state.fields[field];
                Arrays.setAll(values, point -> values[point] - mean);
            }
        }
    }

    @Override
    public void cycle() {
        cycle.run(top());
        settle();
    }

    /** Makes the levels agree where they overlap. */
    private void settle() {
        for (int n = levels.size() - 1; n > 0; n--) {
            levels.get(n).coupling().inject();
        }
        for (int n = 1; n < levels.size(); n++) {
            levels.get(n).coupling().interpolateEdges();
        }
        shareExcess();
    }

    private void shareExcess() {
        for (int field : top().floating()) {
            double more = levels.get(0).excesses[field] - shared[field];
            shared[field] += more;
            for (SystemLevel patches : levels.subList(1, levels.size())) {
                for (int point = 0; point < patches.grid().size(); point++) {
                    patches.state.raiseTarget(
                            point * shared.length + field, patches.state.mesh.isUnknown(point) ? -more : 0);
                }
            }
        }
    }

    @Override
    public Lattice lattice() {
        return top().grid().lattice();
    }

    @Override
    public int levels() {
        int count = 0;
        for (SystemLevel level = top(); level != null; level = level.coarser()) {
            count++;
        }
        return count;
    }

    @Override
    public long points() {
        long points = 0;
        for (SystemLevel level = top(); level != null; level = level.coarser()) {
            points += level.grid().size();
        }
        return points;
    }

    @Override
    public boolean hasPatches() {
        return levels.size() > 1;
    }

    @Override
    public boolean isNonlinear() {
        return true;
    }

    @Override
    public boolean isDoublyDiscretized() {
        return false;
    }

    @Override
    public double residualNorm() {
        levels.forEach(level -> level.state.evaluateAhead());
        if (levels.size() == 1) {
            top().balance();
        }
        return norm((state, equation) -> state.residuals[equation]);
    }

    @Override
    public void queueNorm() {
        queued = residualNorm();
    }

    @Override
    public double queuedNorm() {
        return queued;
    }

    @Override
    public double referenceNorm() {
        List<double[][]> kept =
                levels.stream().map(level -> level.state.copyOfFields()).toList();
        for (SystemLevel level : levels) {
            level.start(() -> 0);
            level.state.evaluate();
        }
        double norm = norm((state, equation) -> state.residuals[equation]);
        for (int n = 0; n < levels.size(); n++) {
            levels.get(n).state.setFields(kept.get(n));
        }
        return norm;
    }

    @Override
    public double roundOffFloor() {
        levels.forEach(level -> level.state.linearize());
        return 4 * Math.ulp(1.0) * norm(BlockEquations::grossOf);
    }

    @FunctionalInterface
    private interface OfEquation {
        double at(BlockEquations state, int equation);
    }

    /** Returns the 2-norm, as an integral, over the equations that no finer grid covers. */
    private double norm(OfEquation quantity) {
        double[] weighted = new double[size()];
        weigh(quantity, weighted);
        double sum = 0;
        for (double value : weighted) {
            sum += value * value;
        }
        return Math.sqrt(sum);
    }

    private void weigh(OfEquation quantity, double[] into) {
        int start = 0;
        for (int n = 0; n < levels.size(); n++) {
            BlockEquations state = levels.get(n).state;
            for (Piece piece : exposed.get(n)) {
                for (int point = piece.start(); point < piece.start() + piece.length(); point++) {
                    double weight = Math.sqrt(state.mesh.volumes[point]);
                    for (int field = 0; field < state.count; field++) {
                        into[start + field * state.mesh.size + point] =
                                weight * quantity.at(state, point * state.count + field);
                    }
                }
            }
            start += state.residuals.length;
        }
    }

    @Override
    public int size() {
        return levels.stream().mapToInt(level -> level.state.residuals.length).sum();
    }

    @Override
    public void read(double[] into) {
        int start = 0;
        for (SystemLevel level : levels) {
            for (double[] field : level.state.fields) {
                System.arraycopy(field, 0, into, start, field.length);
                start += field.length;
            }
        }
    }

    @Override
    public void write(double[] from) {
        int start = 0;
        for (SystemLevel level : levels) {
            for (double[] field : level.state.fields) {
                System.arraycopy(from, start, field, 0, field.length);
                start += field.length;
            }
            level.state.touch();
        }
    }

    @Override
    public void residual(double[] into) {
        residualNorm();
        Arrays.fill(into, 0);
        weigh((state, equation) -> state.residuals[equation], into);
    }
}
