package org.taugrid.plugins.standard.internal.smoother;

import java.util.Optional;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Gauss-Seidel by lines along one axis, which smooths however strong the coupling along that axis is. */
public abstract class LineRelaxation implements Smoother {
    private final int axis;
    private final boolean zebra;

    private LineRelaxation(int axis, boolean zebra) {
        this.axis = axis;
        this.zebra = zebra;
    }

    @Override
    public String name() {
        return (zebra ? "zebra-" : "line-") + "xyz".charAt(axis);
    }

    @Override
    public String help() {
        return "solves for whole lines along " + "xyz".charAt(axis)
                + (zebra ? ": the even ones, then the odd" : ", one after another");
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return axis < demand.dimension() ? Optional.empty() : Optional.of("a 2D problem has no lines along z");
    }

    @Override
    public Relaxation prepare(Level level) {
        return new Lines(level, axis, zebra);
    }

    /** Lines along x, in order. */
    public static final class LineX extends LineRelaxation {
        public LineX() {
            super(0, false);
        }
    }

    /** Lines along y, in order. */
    public static final class LineY extends LineRelaxation {
        public LineY() {
            super(1, false);
        }
    }

    /** Lines along z, in order. */
    public static final class LineZ extends LineRelaxation {
        public LineZ() {
            super(2, false);
        }
    }

    /** Lines along x, in two colours. */
    public static final class ZebraX extends LineRelaxation {
        public ZebraX() {
            super(0, true);
        }
    }

    /** Lines along y, in two colours. */
    public static final class ZebraY extends LineRelaxation {
        public ZebraY() {
            super(1, true);
        }
    }

    /** Lines along z, in two colours. */
    public static final class ZebraZ extends LineRelaxation {
        public ZebraZ() {
            super(2, true);
        }
    }
}
