package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import org.taugrid.internal.field.CompositeField;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Norms;

/** A system's solution: a composite for each field, all on the same grids. */
public record Fields(List<String> fields, List<CompositeField> components) implements Approximation {
    public Fields copy() {
        return new Fields(fields, components.stream().map(CompositeField::copy).toList());
    }

    @Override
    public double[] at(Point point) {
        return components.stream().mapToDouble(field -> field.at(point)[0]).toArray();
    }

    /** Tabulates the integrand on the grids, and integrates that as a field. */
    @Override
    public double integral(Expression integrand) {
        Expression.Evaluator evaluator = integrand.evaluator();
        double[] here = new double[components.size()];
        List<LevelField> tables = new ArrayList<>();
        for (LevelField sheet : components.get(0).sheets()) {
            Grid grid = sheet.grid();
            int level = tables.size();
            double[] table = new double[grid.size()];
            grid.layout().region().forEach((i, j, k) -> {
                int point = grid.layout().number(i, j, k);
                Arrays.setAll(here, c -> components.get(c).sheets().get(level).values()[point]);
                table[point] = evaluator.at(
                        grid.lattice().coordinate(0, i), grid.lattice().coordinate(1, j), 0, here);
            });
            tables.add(sheet.with(table));
        }
        return components.get(0).with(tables).integral(Expression.of((x, y, z, value) -> value));
    }

    @Override
    public Norms error(String field, Expression exact) {
        if (!fields.contains(field)) {
            throw new IllegalArgumentException("there is no field '" + field + "', only " + fields);
        }
        CompositeField component = components.get(fields.indexOf(field));
        return component.error(component.fields().get(0), exact);
    }

    @Override
    public List<Leaves> leaves() {
        List<List<Leaves>> each =
                components.stream().map(CompositeField::leaves).toList();
        List<Leaves> joined = new ArrayList<>();
        for (int n = 0; n < each.get(0).size(); n++) {
            int grid = n;
            joined.add(new Joined(each.stream().map(leaves -> leaves.get(grid)).toList()));
        }
        return joined;
    }

    private record Joined(List<Leaves> parts) implements Leaves {
        @Override
        public int dimension() {
            return parts.get(0).dimension();
        }

        @Override
        public int level() {
            return parts.get(0).level();
        }

        @Override
        public long pointCount() {
            return parts.get(0).pointCount();
        }

        @Override
        public long cellCount() {
            return parts.get(0).cellCount();
        }

        @Override
        public void forEachPoint(PointVisitor visitor) {
            List<PrimitiveIterator.OfDouble> columns = new ArrayList<>();
            for (Leaves part : parts) {
                DoubleStream.Builder column = DoubleStream.builder();
                part.forEachPoint((x, y, z, fields) -> column.add(fields[0]));
                columns.add(column.build().iterator());
            }
            double[] all = new double[parts.size()];
            parts.get(0).forEachPoint((x, y, z, first) -> {
                Arrays.setAll(all, c -> columns.get(c).nextDouble());
                visitor.visit(x, y, z, all);
            });
        }

        @Override
        public void forEachCell(CellVisitor visitor) {
            parts.get(0).forEachCell(visitor);
        }
    }
}
