package org.taugrid.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SplitOrderTest {
    @Test
    void splittingPutsEachPointAtItsPositionAndMergingUndoesIt() {
        Random random = new Random(1);
        for (int length = 1; length < 200; length++) {
            SplitOrder order = new SplitOrder(length);
            double[] rows = random.doubles(3L * length).toArray();
            double[] moved = rows.clone();
            double[] room = new double[length + 2];
            order.split(moved, length, room);
            for (int i = 0; i < length; i++) {
                assertThat(moved[order.number(length + i)]).isEqualTo(rows[length + i]);
                assertThat(order.position(i) < order.evens()).isEqualTo(i % 2 == 0);
            }
            order.merge(moved, length, room);
            assertThat(moved).isEqualTo(rows);
        }
    }
}
