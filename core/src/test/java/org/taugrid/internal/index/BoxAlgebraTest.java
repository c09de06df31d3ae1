package org.taugrid.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.taugrid.problem.Domain;

/** Laws of regions, lattices and layouts, on random unions of boxes in 2D and 3D, with and without periodic seams. */
class BoxAlgebraTest {
    private static final int CELLS = 12;

    record Sample(Lattice lattice, Region one, Region other) {}

    static List<Sample> samples() {
        Random random = new Random(1977);
        return IntStream.range(0, 24)
                .mapToObj(n -> {
                    Domain box = n % 2 == 0 ? Domain.box(0, 1, 0, 2) : Domain.box(0, 1, 0, 2, 0, 3);
                    long[] cells = n % 2 == 0 ? new long[] {CELLS, CELLS} : new long[] {CELLS, CELLS, CELLS};
                    Lattice lattice = Lattice.over(n % 3 == 0 ? box : box.periodic(n % 3 - 1), cells);
                    return new Sample(lattice, boxes(random, cells.length), boxes(random, cells.length));
                })
                .toList();
    }

    private static Region boxes(Random random, int dimension) {
        Region region = Region.EMPTY;
        for (int box = 0; box < 4; box++) {
            long[] low = new long[3];
            long[] high = new long[3];
            for (int a = 0; a < dimension; a++) {
                low[a] = random.nextInt(CELLS);
                high[a] = Math.min(CELLS - 1, low[a] + random.nextInt(6));
            }
            region = region.union(Region.between(low, high));
        }
        return region;
    }

    @ParameterizedTest
    @MethodSource("samples")
    void setOperationsAgreeWithMembership(Sample sample) {
        Region one = sample.one;
        Region other = sample.other;
        Region.Builder either = new Region.Builder();
        Region.Builder both = new Region.Builder();
        Region.Builder only = new Region.Builder();
        sample.lattice.allCells().forEach((i, j, k) -> {
            if (one.contains(i, j, k)) {
                (other.contains(i, j, k) ? both : only).add(i, j, k);
            }
            if (one.contains(i, j, k) || other.contains(i, j, k)) {
                either.add(i, j, k);
            }
        });
        assertThat(one.union(other)).isEqualTo(either.build());
        assertThat(one.intersection(other)).isEqualTo(both.build());
        assertThat(one.minus(other)).isEqualTo(only.build());
    }

    @ParameterizedTest
    @MethodSource("samples")
    void halvingUndoesDoubling(Sample sample) {
        int dimension = sample.lattice.dimension();
        Region doubled = sample.one.doubled(dimension);
        assertThat(doubled.size()).isEqualTo(sample.one.size() << dimension);
        assertThat(doubled.halved(dimension)).isEqualTo(sample.one);
        assertThat(sample.lattice.refined(1).cellsOver(sample.lattice, sample.one))
                .isEqualTo(doubled);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void growingIsGoingToTheCornersAndBack(Sample sample) {
        Lattice lattice = sample.lattice;
        Region grown = lattice.growCells(sample.one, 1);
        assertThat(lattice.cellsAround(lattice.corners(sample.one))).isEqualTo(grown);
        assertThat(lattice.growCells(grown, 2)).isEqualTo(lattice.growCells(sample.one, 3));
        assertThat(lattice.cellsAround(lattice.interior(sample.one)).minus(sample.one))
                .isEqualTo(Region.EMPTY);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void growingReachesExactlyTheNeighbours(Sample sample) {
        Lattice lattice = sample.lattice;
        Region.Builder near = new Region.Builder();
        sample.one.forEach((i, j, k) -> {
            for (int slot = 0; slot < Slots.count(lattice.dimension()); slot++) {
                near.add(
                        lattice.wrap(0, i + Slots.offset(slot, 0)),
                        lattice.wrap(1, j + Slots.offset(slot, 1)),
                        lattice.wrap(2, k + Slots.offset(slot, 2)));
            }
        });
        assertThat(lattice.growCells(sample.one, 1)).isEqualTo(near.build().intersection(lattice.allCells()));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void abscissasDoNotDependOnTheRowsBefore(Sample sample) {
        Abscissas abscissas = new Abscissas();
        for (Span span : sample.one.union(sample.other).spans()) {
            double[] x = abscissas.points(sample.lattice, span.from(), span.length());
            for (int n = 0; n < span.length(); n++) {
                assertThat(x[n]).isEqualTo(sample.lattice.coordinate(0, span.from() + n));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aBoxFindsTheSpansThatASearchDoes(Sample sample) {
        Layout box = new Layout(sample.lattice, sample.lattice.allPoints());
        for (Span span : sample.one.spans()) {
            assertThat(box.spanInBox(span.from(), span.length(), span.j(), span.k()))
                    .isEqualTo(box.spanAt(span.from(), span.j(), span.k()));
            assertThat(box.spanInBox(span.from(), CELLS + 2, span.j(), span.k()))
                    .isEqualTo(-1);
            assertThat(box.spanInBox(span.from(), span.length(), -1, span.k())).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aLayoutNumbersItsPointsInOrderAndNoOthers(Sample sample) {
        Region points = sample.lattice.corners(sample.one);
        Layout layout = new Layout(sample.lattice, points);
        List<Integer> numbers = new ArrayList<>();
        points.forEach((i, j, k) -> numbers.add(layout.number(i, j, k)));
        assertThat(numbers).isEqualTo(IntStream.range(0, layout.size()).boxed().toList());
        sample.lattice
                .corners(sample.other)
                .minus(points)
                .forEach((i, j, k) -> assertThat(layout.number(i, j, k)).isEqualTo(-1));
    }
}
