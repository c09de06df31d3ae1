package org.taugrid.internal.geometry;

/** Arithmetic on positions and directions, which have three components in 2D too. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    public static double length(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** Returns a + s b. */
    public static double[] plus(double[] a, double s, double[] b) {
        return new double[] {a[0] + s * b[0], a[1] + s * b[1], a[2] + s * b[2]};
    }

    public static double[] minus(double[] a, double[] b) {
        return plus(a, -1, b);
    }

    public static double[] times(double s, double[] a) {
        return new double[] {s * a[0], s * a[1], s * a[2]};
    }

    public static double[] times(double[][] matrix, double[] a) {
        return new double[] {dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)};
    }

    public static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    /** Returns zero for zero. */
    public static double[] unit(double[] a) {
        double length = length(a);
        return length == 0 ? a : times(1 / length, a);
    }

    public static double[] along(int axis, double length) {
        double[] vector = new double[3];
        vector[axis] = length;
        return vector;
    }
}
