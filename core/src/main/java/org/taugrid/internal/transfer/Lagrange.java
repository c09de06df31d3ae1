package org.taugrid.internal.transfer;

/** Polynomial interpolation through equally spaced nodes. */
final class Lagrange {
    private Lagrange() {}

    /** Returns the weights of the nodes 0, 1, … at a position. */
    static double[] weights(int nodes, double position) {
        double[] weights = new double[nodes];
        for (int node = 0; node < nodes; node++) {
            double numerator = 1;
            double denominator = 1;
            for (int other = 0; other < nodes; other++) {
                if (other != node) {
                    numerator *= position - other;
                    denominator *= node - other;
                }
            }
            weights[node] = numerator / denominator;
        }
        return weights;
    }
}
