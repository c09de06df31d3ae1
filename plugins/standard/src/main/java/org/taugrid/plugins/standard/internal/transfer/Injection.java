package org.taugrid.plugins.standard.internal.transfer;

import org.taugrid.spi.Coarsening;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Transfer;

/** The residual at the coarse point itself. After red-black relaxation that is twice too much. */
public final class Injection implements Restriction {
    @Override
    public String name() {
        return "injection";
    }

    @Override
    public String help() {
        return "the fine residual at the coarse point alone";
    }

    @Override
    public Transfer restriction(Coarsening coarsening) {
        return Transfer.alongEachAxis(2);
    }
}
