package org.taugrid.internal.transfer;

import java.util.Arrays;

/** Weighted sums of a source grid's points, one for each of some target points; rows are added in their order. */
public final class SparseMap {
    private int[] targets;
    private int[] ends;
    private int[] sources;
    private double[] weights;
    private int rows;
    private int entries;

    public SparseMap(int expectedRows, int expectedEntries) {
        targets = new int[expectedRows + 1];
        ends = new int[expectedRows + 2];
        sources = new int[expectedEntries + 1];
        weights = new double[expectedEntries + 1];
    }

    /** Starts the sum for a target point. */
    public void startRow(int target) {
        if (rows == targets.length) {
            targets = Arrays.copyOf(targets, 2 * rows);
            ends = Arrays.copyOf(ends, 2 * rows + 1);
        }
        targets[rows++] = target;
        ends[rows] = entries;
    }

    /** Adds a term to the last sum. */
    public void add(int source, double weight) {
        if (entries == sources.length) {
            sources = Arrays.copyOf(sources, entries + entries / 2 + 4);
            weights = Arrays.copyOf(weights, sources.length);
        }
        sources[entries] = source;
        weights[entries++] = weight;
        ends[rows] = entries;
    }

    public int rows() {
        return rows;
    }

    public int target(int row) {
        return targets[row];
    }

    /** Returns the first row whose target is a point or a later one. */
    public int rowFrom(int point) {
        int found = Arrays.binarySearch(targets, 0, rows, point);
        return found < 0 ? -found - 1 : found;
    }

    public double sum(int row, double[] from) {
        double sum = 0;
        for (int entry = ends[row]; entry < ends[row + 1]; entry++) {
            sum += weights[entry] * from[sources[entry]];
        }
        return sum;
    }

    /** Sets every target to its sum. */
    public void assign(double[] from, double[] to) {
        for (int row = 0; row < rows; row++) {
            to[targets[row]] = sum(row, from);
        }
    }

    /** Applies a row's transpose: shares an amount out among its sources. */
    public void scatter(int row, double amount, double[] to) {
        for (int entry = ends[row]; entry < ends[row + 1]; entry++) {
            to[sources[entry]] += weights[entry] * amount;
        }
    }
}
