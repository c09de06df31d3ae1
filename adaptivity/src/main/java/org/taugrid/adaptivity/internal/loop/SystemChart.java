package org.taugrid.adaptivity.internal.loop;

import org.taugrid.internal.index.Layout;
import org.taugrid.internal.index.Region;

/**
 * The exchange rates of some of a level's blocks: the error that each point added there would remove.
 *
 * @param blocks numbers the blocks
 */
record SystemChart(int level, Layout blocks, double[] rates) {
    /** Returns the blocks whose rates beat λ. */
    Region above(double lambda) {
        return blocks.where(block -> rates[block] > lambda);
    }

    /** Returns a block's rate; 0 if it is not charted. */
    double at(long i, long j, long k) {
        int block = blocks.number(i, j, k);
        return block < 0 ? 0 : rates[block];
    }

    /** Returns the next level's chart over some blocks, if rates fall by a known decay. */
    SystemChart forecast(Region over, double decay) {
        Layout children = new Layout(
                blocks.lattice().refined(1), over.doubled(blocks.lattice().dimension()));
        double[] next = new double[children.size()];
        int[] child = {0};
        children.region().forEach((i, j, k) -> next[child[0]++] = at(i >> 1, j >> 1, k >> 1) / decay);
        return new SystemChart(level + 1, children, next);
    }

    double highest() {
        double highest = 0;
        for (double rate : rates) {
            highest = Math.max(highest, rate);
        }
        return highest;
    }
}
