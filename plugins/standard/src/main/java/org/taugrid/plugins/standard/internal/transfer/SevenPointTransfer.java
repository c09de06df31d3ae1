package org.taugrid.plugins.standard.internal.transfer;

import java.util.Optional;
import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** Linear interpolation in triangles, each cell being cut along (1, −1), and its adjoint: P7 of Hemker et al. (§4). */
public abstract class SevenPointTransfer implements Plugin {
    private static final Transfer.Pointwise WEIGHTS =
            (point, dx, dy, dz) -> dx == 0 && dy == 0 ? 1 : dx == dy ? 0 : 0.5;

    private SevenPointTransfer() {}

    @Override
    public String name() {
        return "seven-point";
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return demand.dimension() == 2 ? Optional.empty() : Optional.of("its triangles exist only in 2D");
    }

    /** The prolongation. */
    public static final class Up extends SevenPointTransfer implements Prolongation {
        @Override
        public String help() {
            return "linear interpolation in triangles, cut along the (1, -1) diagonal";
        }

        @Override
        public Transfer prolongation(Coarsening coarsening) {
            return WEIGHTS;
        }
    }

    /** The restriction. */
    public static final class Down extends SevenPointTransfer implements Restriction {
        @Override
        public String help() {
            return "the adjoint of linear interpolation in triangles";
        }

        @Override
        public Transfer restriction(Coarsening coarsening) {
            return WEIGHTS;
        }
    }
}
