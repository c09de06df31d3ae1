package org.taugrid.plugins.standard.internal.discretization;

import org.taugrid.spi.SiteRow;
import org.taugrid.spi.StencilRow;

/** The {@link Terms} for a row of points, by the same operations in the same order. */
final class RowTerms {
    private RowTerms() {}

    static void diffusion(SiteRow sites, StencilRow stencils) {
        for (int axis = 0; axis < sites.dimension(); axis++) {
            double scale = 2 / ((1 << sites.dimension()) * sites.spacing(axis) * sites.spacing(axis));
            if (axis == 0) {
                conductAlong(sites, scale, stencils);
            } else {
                conductAcross(sites, axis, scale, stencils);
            }
        }
    }

    /** A point's east edge is the next one's west edge. */
    private static void conductAlong(SiteRow sites, double scale, StencilRow stencils) {
        boolean solid = sites.dimension() == 3;
        double[] a = sites.diffusions(0, 0, 0);
        double[] b = sites.diffusions(0, 0, 2);
        double[] c = solid ? sites.diffusions(0, 0, 4) : a;
        double[] d = solid ? sites.diffusions(0, 0, 6) : a;
        double[] west = stencils.along(0, -1);
        double[] east = stencils.along(0, 1);
        double[] centre = stencils.weights(0, 0, 0);
        double low = solid ? a[0] + b[0] + c[0] + d[0] : a[0] + b[0];
        for (int n = 0, count = sites.count(); n < count; n++) {
            double high = solid ? a[n + 1] + b[n + 1] + c[n + 1] + d[n + 1] : a[n + 1] + b[n + 1];
            west[n] -= low * scale;
            east[n] -= high * scale;
            centre[n] += (low + high) * scale;
            low = high;
        }
    }

    private static void conductAcross(SiteRow sites, int axis, double scale, StencilRow stencils) {
        boolean solid = sites.dimension() == 3;
        int beside = solid ? 6 ^ (1 << axis) : 0;
        double[] a = sites.diffusions(axis, axis, 0);
        double[] b = sites.diffusions(axis, axis, beside);
        double[] c = sites.diffusions(axis, axis, 1 << axis);
        double[] d = sites.diffusions(axis, axis, (1 << axis) | beside);
        double[] before = stencils.along(axis, -1);
        double[] after = stencils.along(axis, 1);
        double[] centre = stencils.weights(0, 0, 0);
        for (int n = 0, count = sites.count(); n < count; n++) {
            double low = solid ? a[n] + a[n + 1] + b[n] + b[n + 1] : a[n] + a[n + 1];
            double high = solid ? c[n] + c[n + 1] + d[n] + d[n + 1] : c[n] + c[n + 1];
            before[n] -= low * scale;
            after[n] -= high * scale;
            centre[n] += (low + high) * scale;
        }
    }

    /** Deals out the mixed term of one cell, which lies on the sides sa and sb of the points along the term's two axes. */
    @FunctionalInterface
    interface MixedTerm {
        void add(int sa, int sb, Share share);
    }

    /** Adds factor × 2 a_ab / (cells × h_a h_b) as the conductance to the neighbour sa steps along axis a and sb along axis b. */
    @FunctionalInterface
    interface Share {
        void conduct(int sa, int sb, double factor);
    }

    static void mixed(SiteRow sites, StencilRow stencils, MixedTerm term) {
        int cells = 1 << sites.dimension();
        for (int a = 0; a < sites.dimension(); a++) {
            for (int b = a + 1; b < sites.dimension(); b++) {
                for (int cell = 0; cell < cells && sites.hasDiffusion(a, b); cell++) {
                    term.add(Terms.side(cell, a), Terms.side(cell, b), share(sites, stencils, a, b, cell));
                }
            }
        }
    }

    private static Share share(SiteRow sites, StencilRow stencils, int a, int b, int cell) {
        double[] mixed = sites.diffusions(a, b, cell);
        double divisor = (1 << sites.dimension()) * sites.spacing(a) * sites.spacing(b);
        return (sa, sb, factor) -> {
            double[] other = stencils.weights(a == 0 ? sa : 0, a == 1 ? sa : b == 1 ? sb : 0, b == 2 ? sb : 0);
            double[] centre = stencils.weights(0, 0, 0);
            for (int n = 0, count = sites.count(); n < count; n++) {
                double conductance = 2 * factor * mixed[n + (cell & 1)] / divisor;
                other[n] -= conductance;
                centre[n] += conductance;
            }
        };
    }

    static void mixedByCorners(SiteRow sites, StencilRow stencils) {
        mixed(sites, stencils, (sa, sb, share) -> share.conduct(sa, sb, sa * sb));
    }

    static void centralConvection(SiteRow sites, StencilRow stencils) {
        for (int axis = 0; axis < sites.dimension(); axis++) {
            if (sites.hasVelocity(axis)) {
                double[] velocity = sites.velocities(axis);
                double[] before = stencils.along(axis, -1);
                double[] after = stencils.along(axis, 1);
                double width = 2 * sites.spacing(axis);
                for (int n = 0, count = sites.count(); n < count; n++) {
                    before[n] -= velocity[n] / width;
                    after[n] += velocity[n] / width;
                }
            }
        }
    }

    static void reaction(SiteRow sites, StencilRow stencils) {
        if (sites.hasReaction()) {
            double[] reaction = sites.reactions();
            double[] centre = stencils.weights(0, 0, 0);
            for (int n = 0, count = sites.count(); n < count; n++) {
                centre[n] += reaction[n];
            }
        }
    }
}
