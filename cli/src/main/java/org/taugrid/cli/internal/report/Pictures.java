package org.taugrid.cli.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.cli.internal.output.OutputFields;
import org.taugrid.cli.internal.report.Slices.Plane;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Leaves;

/** Reduces a solution of any size to what a page can hold: one picture in 2D, six slices in 3D. */
final class Pictures {
    /** About how many blocks of a scalar problem a page holds. The largest grids are thinned to fit. */
    private static final double BLOCKS = 400_000;

    private Pictures() {}

    static Json of(Approximation solution, Problem problem, Map<String, Expression> exact) {
        Domain domain = problem.domain();
        OutputFields formulas = new OutputFields(solution, problem.outputFields());
        Samples samples = new Samples(solution.fields(), formulas, exact);
        List<Leaves> grids = new ArrayList<>(solution.leaves());
        grids.sort(Comparator.comparingInt(Leaves::level));
        double budget = BLOCKS * 2 / Math.max(2, samples.quantities().size());
        List<Json> views = new ArrayList<>();
        int[] strides;
        if (domain.dimension() == 2 || grids.isEmpty()) {
            strides = strides(grids, 1, budget);
            DrawingEncoder encoder = new DrawingEncoder();
            for (int n = 0; n < strides.length; n++) {
                encoder.add(Drawing.of(grids.get(n), strides[n], samples));
            }
            views.add(encoder.finish().put("axes", List.of("x", "y")));
        } else {
            List<Plane> planes = planes(domain, grids);
            strides = strides(grids, 2.0 / 3, budget / planes.size());
            views.addAll(slices(grids, planes, strides, samples));
        }
        int stride = 1;
        for (int one : strides) {
            stride = Math.max(stride, one);
        }
        return new Json()
                .put("quantities", samples.quantities())
                .put("fields", solution.fields().size())
                .put("formulas", formulas.names().size())
                .put("stride", stride)
                .put("views", views);
    }

    private static List<Json> slices(List<Leaves> grids, List<Plane> planes, int[] strides, Samples samples) {
        List<DrawingEncoder> encoders =
                planes.stream().map(p -> new DrawingEncoder()).toList();
        for (int n = 0; n < strides.length; n++) {
            List<Drawing> sheets = Slices.cut(grids.get(n), planes, strides[n], samples);
            for (int p = 0; p < planes.size(); p++) {
                encoders.get(p).add(sheets.get(p));
            }
        }
        List<Json> views = new ArrayList<>();
        for (int p = 0; p < planes.size(); p++) {
            List<String> axes = new ArrayList<>(List.of("x", "y", "z"));
            String normal = axes.remove(planes.get(p).axis());
            Json view = encoders.get(p).finish().put("axes", axes);
            views.add(view.put("normal", normal).put("position", planes.get(p).position()));
        }
        return views;
    }

    /** Returns planes through the domain's centre, and through the finest patch or else a quarter of the way in. */
    private static List<Plane> planes(Domain domain, List<Leaves> grids) {
        double[] second = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            second[axis] = 0.75 * domain.min(axis) + 0.25 * domain.max(axis);
        }
        if (grids.size() > 1) {
            second = insideMiddleCell(grids.get(grids.size() - 1));
        }
        List<Plane> planes = new ArrayList<>();
        for (int axis = 2; axis >= 0; axis--) {
            Plane centre = new Plane(axis, (domain.min(axis) + domain.max(axis)) / 2);
            planes.add(centre);
            if (second[axis] != centre.position()) {
                planes.add(new Plane(axis, second[axis]));
            }
        }
        return planes;
    }

    private static double[] insideMiddleCell(Leaves grid) {
        int[] diagonal = new int[2];
        long[] visited = {0, 0};
        grid.forEachCell(corners -> {
            if (visited[0]++ == grid.cellCount() / 2) {
                diagonal[0] = corners[0];
                diagonal[1] = corners[7];
            }
        });
        double[] centre = new double[3];
        grid.forEachPoint((x, y, z, fields) -> {
            long point = visited[1]++;
            if (point == diagonal[0] || point == diagonal[1]) {
                centre[0] += x / 2;
                centre[1] += y / 2;
                centre[2] += z / 2;
            }
        });
        return centre;
    }

    /**
     * Returns the side of each grid's blocks. All grids get the same allowance, so small ones are drawn cell for cell.
     *
     * @param power a grid of n cells has about n to this power in a picture
     */
    static int[] strides(List<Leaves> grids, double power, double budget) {
        int[] strides = new int[grids.size()];
        for (double allowance = budget; ; allowance *= 0.8) {
            double total = 0;
            for (int n = 0; n < strides.length; n++) {
                double cells = Math.pow((double) grids.get(n).cellCount(), power);
                strides[n] = Math.max(1, (int) Math.ceil(Math.sqrt(cells / allowance)));
                total += cells / strides[n] / strides[n];
            }
            if (total <= budget || allowance < 1) {
                return strides;
            }
        }
    }
}
