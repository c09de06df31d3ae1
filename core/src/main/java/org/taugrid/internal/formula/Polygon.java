package org.taugrid.internal.formula;

import java.util.Arrays;

/** 1 strictly inside a polygon, by the even–odd rule, and 0 elsewhere. In 3D it is a prism along z. */
final class Polygon implements Lookup {
    private final double[] corners;

    /** Takes x₁, y₁, x₂, y₂, …; the last corner is joined to the first. */
    Polygon(double[] corners) {
        this.corners = corners;
    }

    @Override
    public double at(double x, double y, double z) {
        boolean inside = false;
        for (int to = 0, from = corners.length - 2; to < corners.length; from = to, to += 2) {
            double side = side(from, to, x, y);
            if (side == 0 && overlaps(from, to, x, x, y, y)) {
                return 0;
            }
            boolean rises = corners[to + 1] > y;
            inside ^= rises != (corners[from + 1] > y) && rises == (side > 0);
        }
        return inside ? 1 : 0;
    }

    /** Positive to the left of a side. */
    private double side(int from, int to, double x, double y) {
        return (corners[to] - corners[from]) * (y - corners[from + 1])
                - (corners[to + 1] - corners[from + 1]) * (x - corners[from]);
    }

    private boolean overlaps(int from, int to, double left, double right, double bottom, double top) {
        return Math.min(corners[from], corners[to]) <= right
                && Math.max(corners[from], corners[to]) >= left
                && Math.min(corners[from + 1], corners[to + 1]) <= top
                && Math.max(corners[from + 1], corners[to + 1]) >= bottom;
    }

    @Override
    public boolean bound(double[] low, double[] high, double[] bounds) {
        for (int to = 0, from = corners.length - 2; to < corners.length; from = to, to += 2) {
            if (overlaps(from, to, low[0], high[0], low[1], high[1])) {
                double signs = 0;
                boolean onSide = true;
                for (int corner = 0; corner < 4; corner++) {
                    double x = (corner & 1) == 0 ? low[0] : high[0];
                    double y = corner < 2 ? low[1] : high[1];
                    double sign = Math.signum(side(from, to, x, y));
                    signs += sign;
                    onSide &= sign == 0 && overlaps(from, to, x, x, y, y);
                }
                if (Math.abs(signs) < 4 && !onSide) {
                    bounds[0] = 0;
                    bounds[1] = 1;
                    return true;
                }
            }
        }
        Arrays.fill(bounds, at(low[0], low[1], 0));
        return false;
    }

    @Override
    public boolean isPiecewiseConstant() {
        return true;
    }

    @Override
    public int dimension() {
        return 2;
    }
}
