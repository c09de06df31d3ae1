package org.taugrid.plugins.standard.internal.discretization;

import org.taugrid.spi.Discretization;
import org.taugrid.spi.Site;
import org.taugrid.spi.SiteRow;
import org.taugrid.spi.Stencil;
import org.taugrid.spi.StencilRow;

/**
 * The stencil of Hemker, Kettler, Wesseling and de Zeeuw (1983, §2): mixed derivatives use the (1, −1) diagonal
 * alone, as linear elements do on cells cut along it.
 */
public final class SevenPoint implements Discretization.Weights {
    @Override
    public String name() {
        return "seven-point";
    }

    @Override
    public String help() {
        return "central differences whose mixed derivative uses only the (1, -1) diagonal";
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public void stencil(Site site, Stencil stencil) {
        Terms.diffusion(site, stencil);
        int cells = 1 << site.dimension();
        for (int a = 0; a < site.dimension(); a++) {
            for (int b = a + 1; b < site.dimension(); b++) {
                for (int cell = 0; cell < cells; cell++) {
                    double share = 2 * site.diffusion(a, b, cell) / (cells * site.spacing(a) * site.spacing(b));
                    if (share != 0) {
                        mixed(stencil, a, Terms.side(cell, a), b, Terms.side(cell, b), share);
                    }
                }
            }
        }
        Terms.centralConvection(site, stencil);
        Terms.reaction(site, stencil);
    }

    /** What a cell's diagonal loses in conductance, its edges gain. */
    private static void mixed(Stencil stencil, int a, int sa, int b, int sb, double share) {
        Terms.flux(stencil, a, sa, b, 0, share);
        Terms.flux(stencil, a, 0, b, sb, share);
        if (sa != sb) {
            Terms.flux(stencil, a, sa, b, sb, -2 * share);
        }
    }

    @Override
    public boolean stencils(SiteRow sites, StencilRow stencils) {
        RowTerms.diffusion(sites, stencils);
        RowTerms.mixed(sites, stencils, (sa, sb, share) -> {
            share.conduct(sa, 0, 1);
            share.conduct(0, sb, 1);
            if (sa != sb) {
                share.conduct(sa, sb, -2);
            }
        });
        RowTerms.centralConvection(sites, stencils);
        RowTerms.reaction(sites, stencils);
        return true;
    }
}
