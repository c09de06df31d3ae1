package org.taugrid.benchmarks.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Measurements of one quantity. */
final class Timings {
    private final List<Double> sorted = new ArrayList<>();

    void add(double value) {
        sorted.add(value);
        Collections.sort(sorted);
    }

    int count() {
        return sorted.size();
    }

    double median() {
        return (sorted.get((count() - 1) / 2) + sorted.get(count() / 2)) / 2;
    }

    /** Returns the median, with the least and the greatest. */
    String withSpread() {
        return digits(median()) + " (" + digits(sorted.get(0)) + "–" + digits(sorted.get(count() - 1)) + ")";
    }

    static String digits(double value) {
        return new BigDecimal(value, new MathContext(3)).toPlainString();
    }
}
