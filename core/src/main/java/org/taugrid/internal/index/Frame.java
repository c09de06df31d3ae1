package org.taugrid.internal.index;

/** The axes of a lattice: the domain's own, or in 2D axes turned about an origin (Guide §9.4). */
public record Frame(double x, double y, double cos, double sin) {
    public static final Frame UPRIGHT = new Frame(0, 0, 1, 0);

    /** Returns the frame whose first axis is at an angle, in radians, to the x axis. */
    public static Frame turned(double x, double y, double angle) {
        return new Frame(x, y, Math.cos(angle), Math.sin(angle));
    }

    public boolean isUpright() {
        return cos == 1 && sin == 0 && x == 0 && y == 0;
    }

    public double worldX(double along, double across) {
        return x + (cos * along - sin * across);
    }

    public double worldY(double along, double across) {
        return y + (sin * along + cos * across);
    }

    public double[] toWorld(double[] local) {
        return isUpright() ? local : new double[] {worldX(local[0], local[1]), worldY(local[0], local[1]), 0};
    }

    public double[] toLocal(double[] world) {
        double dx = world[0] - x;
        double dy = world[1] - y;
        return isUpright() ? world : new double[] {cos * dx + sin * dy, cos * dy - sin * dx, 0};
    }
}
