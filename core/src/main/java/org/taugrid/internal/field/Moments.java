package org.taugrid.internal.field;

/** Weighted sums of a function's values, from which its integral and norms follow. */
final class Moments {
    double volume;
    double sum;
    double absoluteSum;
    double max;

    // Of the values over the largest magnitude yet, so that no choice of units overflows a square.
    private double squares;
    private double unit;

    /** Adds a sample, which counts toward the maximum only if it is a grid point's. */
    void add(double weight, double value, boolean isPoint) {
        double magnitude = Math.abs(value);
        volume += weight;
        sum += weight * value;
        absoluteSum += weight * magnitude;
        if (isPoint && !(magnitude <= max)) {
            max = Math.max(max, magnitude);
        }
        if (!(magnitude <= unit)) {
            rescale(magnitude);
        }
        squares += magnitude == 0 ? 0 : weight * (magnitude / unit) * (magnitude / unit);
    }

    void add(Moments other) {
        volume += other.volume;
        sum += other.sum;
        absoluteSum += other.absoluteSum;
        max = Math.max(max, other.max);
        if (!(other.unit <= unit)) {
            rescale(other.unit);
        }
        squares += other.unit == 0 ? 0 : other.squares * (other.unit / unit) * (other.unit / unit);
    }

    private void rescale(double larger) {
        squares *= (unit / larger) * (unit / larger);
        unit = larger;
    }

    double l2() {
        return unit * Math.sqrt(squares);
    }
}
