package org.taugrid.adaptivity.internal.schedule;

import org.taugrid.adaptivity.internal.mesh.MeshPlan;

/** Finds the λ whose grids hold a wanted number of points. */
final class ThresholdSearch {
    private static final int BISECTIONS = 8;
    private static final int DESCENTS = 40;
    private static final double CLOSE = 0.96;

    private final Rates rates;
    private final double from;
    private final double pointsNow;
    private final double decay;
    private final double lowest;

    record Found(double lambda, MeshPlan grids) {
        double points() {
            return grids.points();
        }
    }

    /** Starts from a λ with its points, and goes no lower than {@code lowest}. */
    ThresholdSearch(Rates rates, double from, double pointsNow, double decay, double lowest) {
        this.rates = rates;
        this.from = from;
        this.pointsNow = pointsNow;
        this.decay = decay;
        this.lowest = lowest;
    }

    /** Lowers λ by a ratio, as often as it takes to pass {@code fewest} points, but not past {@code most}. */
    Found byRatio(double ratio, double fewest, double most) {
        Found choice = at(from / ratio);
        for (int n = 0; n < DESCENTS && choice.points() < fewest && choice.lambda() > lowest; n++) {
            choice = at(choice.lambda() / ratio);
        }
        return choice.points() <= most ? choice : upTo(most, fewest);
    }

    /** Returns about the most points up to a number; past it only if nothing else reaches {@code fewest}. */
    Found upTo(double most, double fewest) {
        Found fits = null;
        Found over = at(from / Math.min(decay, most / pointsNow));
        for (int n = 0; over.points() <= most; n++) {
            if (n == DESCENTS || over.lambda() <= lowest || over.points() > CLOSE * most) {
                return over;
            }
            fits = over;
            over = at(over.lambda() / Math.max(1.5, Math.min(4, Math.pow(most / over.points(), 2))));
        }
        for (int n = 0; fits == null; n++) {
            Found higher = at(over.lambda() * 4);
            if (higher.points() <= most || n == DESCENTS) {
                fits = higher;
            } else {
                over = higher;
            }
        }
        for (int n = 0; n < BISECTIONS && fits.points() < CLOSE * most; n++) {
            Found middle = at(Math.sqrt(fits.lambda()) * Math.sqrt(over.lambda()));
            fits = middle.points() <= most ? middle : fits;
            over = middle.points() <= most ? over : middle;
        }
        return fits.points() >= Math.min(fewest, CLOSE * most) ? fits : over;
    }

    private Found at(double wanted) {
        double lambda = Math.max(lowest, wanted);
        return new Found(lambda, rates.grids(lambda));
    }
}
