package org.taugrid.spi;

/**
 * The weights between the points of a fine grid and a coarse one. For a prolongation the weights at a fine point sum
 * to 1. A restriction is written on the same scale, as the shares of a fine residual that go to each coarse point, and
 * the engine divides by the ratio of the cell volumes: full weighting has the very weights of linear interpolation.
 */
public sealed interface Transfer {
    /**
     * The same rule along each halved axis.
     *
     * @param weights the weight between a coarse point and the fine points 0, 1, … steps away on either side, up to 3
     */
    static Transfer alongEachAxis(double... weights) {
        if (weights.length < 1 || weights.length > 4) {
            throw new IllegalArgumentException("give 1 to 4 weights, not " + weights.length);
        }
        double[] copy = weights.clone();
        return (Separable) steps -> steps < copy.length ? copy[steps] : 0;
    }

    /** A product of one symmetric rule along each halved axis. These run fastest. */
    @FunctionalInterface
    non-sealed interface Separable extends Transfer {
        /** Returns the weight between a coarse point and a fine point 0 to 3 steps from it. */
        double weight(int steps);
    }

    /** Any weights between a fine unknown and the corners of the coarse cell, face or edge that it is the centre of. */
    @FunctionalInterface
    non-sealed interface Pointwise extends Transfer {
        /**
         * Returns the weight between a fine unknown and the coarse point at an offset from it. The offset is ±1 along
         * the halved axes on which the unknown's index is odd, and 0 along the others.
         */
        double weight(int point, int dx, int dy, int dz);
    }
}
