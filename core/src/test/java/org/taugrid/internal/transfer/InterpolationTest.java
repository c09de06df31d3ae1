package org.taugrid.internal.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.internal.geometry.Geometry;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;
import org.taugrid.internal.mesh.Grid;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Problem;

/** Interpolation through n points reproduces polynomials of degree n − 1 along each axis. */
class InterpolationTest {
    private static final Workers WORKERS = new Workers(1);
    private static final Domain CUBE = Domain.box(0, 1, -1, 1, 0, 1);
    private static final Domain SQUARE = Domain.box(0, 1, -1, 1);

    private static ToDoubleFunction<double[]> polynomial(int order, int dimension) {
        double[] roots =
                new Random(order).doubles(dimension * (order - 1L), -1, 1).toArray();
        return position -> {
            double product = 1;
            for (int n = 0; n < roots.length; n++) {
                product *= position[n % dimension] - roots[n];
            }
            return product;
        };
    }

    private static double[] sampled(Layout layout, ToDoubleFunction<double[]> function) {
        double[] values = new double[layout.size()];
        layout.region()
                .forEach((i, j, k) -> values[layout.number(i, j, k)] =
                        function.applyAsDouble(layout.lattice().position(i, j, k)));
        return values;
    }

    private static Lattice lattice(int dimension, long cells) {
        return dimension == 2 ? Lattice.over(SQUARE, cells, cells) : Lattice.over(CUBE, cells, cells, cells);
    }

    @ParameterizedTest
    @CsvSource({"2, 2, 8, 16", "2, 4, 8, 16", "2, 6, 8, 16", "2, 4, 7, 13", "2, 6, 13, 7", "3, 4, 6, 12", "3, 6, 6, 11"
    })
    void betweenWholeLattices(int dimension, int order, int fromCells, int toCells) {
        Lattice from = lattice(dimension, fromCells);
        Lattice to = lattice(dimension, toCells);
        Layout source = new Layout(from, from.corners(from.allCells()));
        Layout target = new Layout(to, to.corners(to.allCells()));
        double[] field = sampled(source, polynomial(order, dimension));
        Resampler resampler = Resampler.interpolating(source, to, order, WORKERS);
        double[] result = new double[target.size()];
        for (int s = 0; s < target.spanCount(); s++) {
            resampler.add(field, 0, target.span(s).j(), target.span(s).k(), toCells + 1, result, target.start(s), 0);
        }
        assertThat(result).containsExactly(sampled(target, polynomial(order, dimension)), within(1e-11));
    }

    @ParameterizedTest
    @CsvSource({"2, 4", "2, 6", "3, 4"})
    void fromAnLShapedPatch(int dimension, int order) {
        Geometry geometry =
                new Geometry(Problem.on(dimension == 2 ? SQUARE : CUBE).build());
        Lattice lattice = lattice(dimension, 20);
        long depth = dimension == 2 ? 0 : 7;
        Region cells = Region.between(new long[] {0, 2, 0}, new long[] {15, 9, depth})
                .union(Region.between(new long[] {8, 2, 0}, new long[] {15, 17, depth}));
        Grid coarse = Grid.of(lattice, cells, geometry);
        Grid fine = Grid.of(lattice.refined(1), cells.doubled(dimension), geometry);
        double[] expected = sampled(fine.layout(), polynomial(order, dimension));
        double[] result = new double[fine.size()];
        new Interpolation(coarse, fine, order, WORKERS)
                .apply(sampled(coarse.layout(), polynomial(order, dimension)), result);
        for (int point = 0; point < result.length; point++) {
            assertThat(result[point]).isCloseTo(fine.kind(point).isUnknown() ? expected[point] : 0, within(1e-11));
        }
    }

    /** Beside a wall the four points are one-sided, and reach past a patch that is two cells deep. */
    @Test
    void aShallowPatchAtAWallIsCarriedExactly() {
        Geometry geometry = new Geometry(Problem.on(Domain.box(0, 1, 0, 1)).build());
        Lattice lattice = Lattice.over(geometry.domain(), 16, 16);
        Region cells = Region.between(new long[] {0, 4, 0}, new long[] {1, 11, 0});
        Grid coarse = Grid.of(lattice, cells, geometry);
        Grid fine = Grid.of(lattice.refined(1), cells.doubled(2), geometry);
        double[] ones = new double[coarse.size()];
        Arrays.fill(ones, 1);
        double[] carried = new double[fine.size()];
        new Interpolation(coarse, fine, 4, new Workers(1)).apply(ones, carried);
        assertThat(IntStream.range(0, fine.size())
                        .filter(point -> fine.kind(point).isUnknown())
                        .mapToDouble(point -> carried[point])
                        .toArray())
                .hasSize(45)
                .containsOnly(new double[] {1}, within(1e-14));
    }
}
