package org.taugrid.internal.strategy;

import org.taugrid.internal.multigrid.Coarsener;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.operator.OperatorFactory;

/**
 * A whole grid with all that was chosen to suit it.
 *
 * @param root the grid's level, with nothing under it yet and no right-hand side loaded
 */
public record Plan(OperatorFactory factory, MgLevel root, Strategy strategy) {
    public Coarsener coarsener() {
        return new Coarsener(factory, strategy.options());
    }
}
