package com.example.multigrid;

import java.util.Optional;
import org.taugrid.spi.Demand;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.Stencil;

/**
 * The compact fourth-order scheme for −k Δu = f: 9 points in 2D and 19 in 3D. With δᵢ² the second difference quotient,
 *
 * <pre>−k [Σ δᵢ² + Σ over pairs (hᵢ² + hⱼ²)/12 δᵢ² δⱼ²] u = [1 + Σ hᵢ²/12 δᵢ²] f</pre>
 */
public final class Compact implements Discretization.Weights {
    @Override
    public String name() {
        return "compact";
    }

    @Override
    public String help() {
        return "the compact fourth-order scheme for Poisson's equation";
    }

    @Override
    public int order() {
        return 4;
    }

    @Override
    public Optional<String> objection(Demand demand) {
        return demand.isPoisson() ? Optional.empty() : Optional.of("it is for Poisson's equation only");
    }

    @Override
    public void stencil(Site site, Stencil stencil) {
        double k = site.diffusion(0, 0);
        stencil.addSource(0, 0, 0, 1);
        for (int i = 0; i < site.dimension(); i++) {
            double hi2 = site.spacing(i) * site.spacing(i);
            for (int s = -1; s <= 1; s++) {
                int[] at = new int[3];
                at[i] = s;
                stencil.add(at[0], at[1], at[2], -k * second(s) / hi2);
                stencil.addSource(at[0], at[1], at[2], second(s) / 12);
                for (int j = 0; j < i; j++) {
                    double hj2 = site.spacing(j) * site.spacing(j);
                    for (int t = -1; t <= 1; t++) {
                        at[j] = t;
                        stencil.add(at[0], at[1], at[2], -k * (1 / hi2 + 1 / hj2) / 12 * second(s) * second(t));
                    }
                    at[j] = 0;
                }
            }
        }
    }

    /** Returns a weight of the second difference 1, −2, 1. */
    private static double second(int offset) {
        return offset == 0 ? -2 : 1;
    }
}
