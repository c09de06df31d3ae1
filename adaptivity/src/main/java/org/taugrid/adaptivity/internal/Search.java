package org.taugrid.adaptivity.internal;

/** Finds the λ whose grids hold a wanted number of points. */
final class Search {
    private static final int BISECTIONS = 8;
    private static final int DESCENTS = 40;
    private static final double CLOSE = 0.96;

    private final Rates rates;
    private final double from;
    private final double pointsNow;
    private final double decay;
    private final double lowest;

    /** Starts from a λ with its points, and goes no lower than {@code lowest}. */
    Search(Rates rates, double from, double pointsNow, double decay, double lowest) {
        this.rates = rates;
        this.from = from;
        this.pointsNow = pointsNow;
        this.decay = decay;
        this.lowest = lowest;
    }

    /** Lowers λ by a ratio, as often as it takes to pass {@code fewest} points, but not past {@code most}. */
    Schedule.Choice byRatio(double ratio, double fewest, double most) {
        Schedule.Choice choice = at(from / ratio);
        for (int n = 0; n < DESCENTS && points(choice) < fewest && choice.lambda() > lowest; n++) {
            choice = at(choice.lambda() / ratio);
        }
        return points(choice) <= most ? choice : upTo(most, fewest);
    }

    /** Returns about the most points up to a number; past it only if nothing else reaches {@code fewest}. */
    Schedule.Choice upTo(double most, double fewest) {
        Schedule.Choice fits = null;
        Schedule.Choice over = at(from / Math.min(decay, most / pointsNow));
        for (int n = 0; points(over) <= most; n++) {
            if (n == DESCENTS || over.lambda() <= lowest || points(over) > CLOSE * most) {
                return over;
            }
            fits = over;
            over = at(over.lambda() / Math.max(1.5, Math.min(4, Math.pow(most / points(over), 2))));
        }
        for (int n = 0; fits == null; n++) {
            Schedule.Choice higher = at(over.lambda() * 4);
            if (points(higher) <= most || n == DESCENTS) {
                fits = higher;
            } else {
                over = higher;
            }
        }
        for (int n = 0; n < BISECTIONS && points(fits) < CLOSE * most; n++) {
            Schedule.Choice middle = at(Math.sqrt(fits.lambda()) * Math.sqrt(over.lambda()));
            fits = points(middle) <= most ? middle : fits;
            over = points(middle) <= most ? over : middle;
        }
        return points(fits) >= Math.min(fewest, CLOSE * most) ? fits : over;
    }

    private Schedule.Choice at(double wanted) {
        double lambda = Math.max(lowest, wanted);
        rates.explore(lambda);
        return new Schedule.Choice(lambda, rates.refinement(lambda), false);
    }

    private static double points(Schedule.Choice choice) {
        return choice.refinement().points();
    }
}
