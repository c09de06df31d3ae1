package org.taugrid.testkit;

import java.util.Locale;
import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Level;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Site;
import org.taugrid.spi.Smoother;
import org.taugrid.spi.Stencil;
import org.taugrid.spi.Transfer;

/** Plugins with one slip each, named after their classes. */
public abstract class Faulty implements Plugin {
    @Override
    public String name() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    @Override
    public String help() {
        return "a plugin with a slip";
    }

    /** Right for Poisson's equation, but it takes on every other too. */
    public static class Careless extends Faulty implements Discretization.Weights {
        double factor() {
            return 1;
        }

        @Override
        public int order() {
            return 2;
        }

        @Override
        public void stencil(Site site, Stencil stencil) {
            for (int axis = 0; axis < site.dimension(); axis++) {
                double weight = factor() * site.diffusion(axis, axis) / Math.pow(site.spacing(axis), 2);
                stencil.addAlong(axis, -1, -weight);
                stencil.addAlong(axis, 0, 2 * weight);
                stencil.addAlong(axis, 1, -weight);
            }
        }
    }

    public static class Negated extends Careless {
        @Override
        double factor() {
            return -1;
        }
    }

    public static class Boastful extends Careless {
        @Override
        public int order() {
            return 4;
        }
    }

    public static class Modest extends Careless {
        @Override
        public int order() {
            return 1;
        }
    }

    /** Stands for a race, but shows every time. */
    public static class Racy extends Careless {
        @Override
        double factor() {
            return Thread.currentThread().getName().startsWith("taugrid") ? 1.001 : 1;
        }
    }

    /** Gauss–Seidel with the residual the wrong way round. */
    public static class Backward extends Faulty implements Smoother {
        @Override
        public Relaxation prepare(Level level) {
            return () -> level.relaxInOrder(true, -0.5);
        }
    }

    /** Undamped Jacobi, which leaves the chessboard alone. */
    public static class Undamped extends Faulty implements Smoother {
        @Override
        public Relaxation prepare(Level level) {
            double[] change = new double[level.size()];
            return () -> {
                level.residual(change);
                for (int point = 0; point < change.length; point++) {
                    change[point] /= level.isUnknown(point) ? level.weight(point, 0, 0, 0) : 1;
                }
                level.correct(change, 1);
            };
        }
    }

    /** Full weighting on the scale that books print it on. */
    public static class Halved extends Faulty implements Restriction, Prolongation {
        @Override
        public Transfer restriction(Coarsening coarsening) {
            return Transfer.alongEachAxis(0.5, 0.25);
        }

        @Override
        public Transfer prolongation(Coarsening coarsening) {
            return Transfer.alongEachAxis(1, 0.5);
        }
    }
}
