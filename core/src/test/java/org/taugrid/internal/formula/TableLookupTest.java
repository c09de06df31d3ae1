package org.taugrid.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TableLookupTest {
    @Property(seed = "1", tries = 40)
    void aConstantTablesBoundsAreThoseOfTheEntriesInTheBox(@ForAll long seed) {
        Random random = new Random(seed);
        int[] counts = {1 + random.nextInt(150), 1 + random.nextInt(80), 1 + random.nextInt(20)};
        boolean sparse = random.nextBoolean();
        double[] values = random.doubles((long) counts[0] * counts[1] * counts[2])
                .map(value -> sparse && value > 1e-3 ? 1 : value)
                .toArray();
        TableLookup table = new TableLookup(
                new Tabulation(values, counts[2], counts[1], counts[0]),
                new double[] {0, counts[0], 0, counts[1], 0, counts[2]},
                false,
                "k");
        for (int trial = 0; trial < 20; trial++) {
            double[] low = new double[3];
            double[] high = new double[3];
            for (int axis = 0; axis < 3; axis++) {
                low[axis] = random.nextInt(counts[axis]) - 1.5;
                high[axis] = low[axis] + (random.nextInt(3) == 0 ? 0 : random.nextInt(counts[axis] + 4));
            }
            DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
            for (double z = low[2]; z <= high[2]; z++) {
                for (double y = low[1]; y <= high[1]; y++) {
                    for (double x = low[0]; x <= high[0]; x++) {
                        seen.accept(table.at(x, y, z));
                    }
                }
            }
            double[] bounds = new double[2];
            assertThat(table.bound(low, high, bounds)).isEqualTo(seen.getMin() < seen.getMax());
            assertThat(bounds).containsExactly(seen.getMin(), seen.getMax());
        }
    }

    @Property(seed = "2", tries = 200)
    void aLinearTableNeverJumpsAndStaysWithinItsBounds(@ForAll long seed) {
        Random random = new Random(seed);
        TableLookup table = new TableLookup(
                new Tabulation(random.doubles(3 * 12 * 20).toArray(), 3, 12, 20),
                new double[] {0, 1, 0, 1, 0, 1},
                true,
                "k");
        double size = Math.pow(10, -3 * random.nextDouble());
        double[] low = random.doubles(3, -0.1, 1).toArray();
        double[] high = {low[0] + size, low[1] + size, low[2] + size};
        double[] bounds = new double[2];
        assertThat(table.bound(low, high, bounds)).isFalse();
        assertThat(bounds[1] - bounds[0]).isLessThan((19 + 11 + 2) * size);
        for (int trial = 0; trial < 50; trial++) {
            double[] in = random.doubles(3, 0, size).toArray();
            assertThat(table.at(low[0] + in[0], low[1] + in[1], low[2] + in[2]))
                    .isBetween(bounds[0] - 1e-15, bounds[1] + 1e-15);
        }
    }

    @Test
    void theFirstRowAndLayerAreAtTheTop() {
        Tabulation entries = new Tabulation(new double[] {6, 7, 4, 5, 2, 3, 0, 1}, 2, 2, 2);
        double[] box = {0, 1, 0, 1, 0, 1};
        assertThat(new TableLookup(entries, box, false, "k").at(0.1, 0.9, 0.9)).isEqualTo(6);
        assertThat(new TableLookup(entries, box, false, "k").at(9, -9, 0.1)).isEqualTo(1);
        assertThat(new TableLookup(entries, box, true, "k").at(0.1, 0.2, 0.3)).isCloseTo(1.7, within(1e-15));
    }
}
