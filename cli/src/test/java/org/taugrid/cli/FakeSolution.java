package org.taugrid.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Point;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Leaves;
import org.taugrid.solution.Norms;

/** Grids of any shape with a known function on them, for the writers. */
public record FakeSolution(List<String> fields, List<Leaves> leaves) implements Approximation {
    public FakeSolution(Leaves... grids) {
        this(List.of("u"), List.of(grids));
    }

    /** Returns the image under a map of those cells of an n × n (× n) lattice on the unit box whose centre is kept. */
    public static Leaves grid(
            int dimension,
            int level,
            int n,
            Predicate<Point> keep,
            UnaryOperator<Point> map,
            ToDoubleFunction<Point> u) {
        Map<Point, Integer> numbers = new LinkedHashMap<>();
        List<int[]> cells = new ArrayList<>();
        for (int k = 0; k < (dimension == 3 ? n : 1); k++) {
            for (int j = 0; j < n; j++) {
                for (int i = 0; i < n; i++) {
                    if (keep.test(new Point((i + 0.5) / n, (j + 0.5) / n, (k + 0.5) / n))) {
                        int[] corners = new int[1 << dimension];
                        for (int c = 0; c < corners.length; c++) {
                            Point corner = new Point(
                                    (double) (i + c % 2) / n, (double) (j + c / 2 % 2) / n, (double) (k + c / 4) / n);
                            corners[c] = numbers.computeIfAbsent(corner, fresh -> numbers.size());
                        }
                        cells.add(corners);
                    }
                }
            }
        }
        return new Grid(dimension, level, numbers.keySet().stream().map(map).toList(), cells, u);
    }

    /** Cuts each cell of a plane grid into two triangles with corners of their own, as quadrilaterals that repeat one. */
    public static Leaves shattered(Leaves leaves) {
        Grid grid = (Grid) leaves;
        List<Point> points = new ArrayList<>();
        List<int[]> cells = new ArrayList<>();
        for (int[] cell : grid.cells) {
            for (int apex : new int[] {0, 3}) {
                int first = points.size();
                for (int corner : new int[] {apex, 1, 2}) {
                    points.add(grid.points.get(cell[corner]));
                }
                cells.add(new int[] {first, first + 1, first + 2, first + 2});
            }
        }
        return new Grid(2, grid.level, points, cells, grid.u);
    }

    /** Returns a map that shrinks the unit box and turns it about its centre's z axis. */
    public static UnaryOperator<Point> turned(double angle, double scale) {
        double c = scale * Math.cos(angle);
        double s = scale * Math.sin(angle);
        return p -> new Point(
                0.5 + c * (p.x() - 0.5) - s * (p.y() - 0.5), 0.5 + s * (p.x() - 0.5) + c * (p.y() - 0.5), p.z());
    }

    private record Grid(int dimension, int level, List<Point> points, List<int[]> cells, ToDoubleFunction<Point> u)
            implements Leaves {
        @Override
        public long pointCount() {
            return points.size();
        }

        @Override
        public long cellCount() {
            return cells.size();
        }

        @Override
        public void forEachPoint(PointVisitor visitor) {
            points.forEach(p -> visitor.visit(p.x(), p.y(), p.z(), new double[] {u.applyAsDouble(p)}));
        }

        @Override
        public void forEachCell(CellVisitor visitor) {
            cells.forEach(visitor::visit);
        }
    }

    @Override
    public double[] at(Point point) {
        throw new UnsupportedOperationException();
    }

    @Override
    public double integral(Expression integrand) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Norms error(String field, Expression exact) {
        throw new UnsupportedOperationException();
    }
}
