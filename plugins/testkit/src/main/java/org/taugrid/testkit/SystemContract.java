package org.taugrid.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.internal.geometry.Pullback;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.operator.Work;
import org.taugrid.internal.operator.block.BlockProblem;
import org.taugrid.internal.operator.block.WeightAudit;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.settings.Settings;
import org.taugrid.spi.EquationSystem;

/**
 * The contract of a discretization, for an {@link org.taugrid.spi.EquationSystem}. The error is the largest of any
 * field, and the order is that of its L2 norm, since a pressure may lose some in the corners.
 */
public abstract class SystemContract extends DiscretizationContract {
    /** Small terms, such as those of a stabilization, may be left out of the weights. */
    private static final double NEGLIGIBLE = 0.02;

    /** Tests the system of this name. */
    protected SystemContract(String name) {
        super(name);
    }

    /** Returns problems for these equations; the first also serves to test patches and threads. */
    @Override
    protected abstract List<Manufactured> problems();

    @Test
    void givesTrueWeightsForNewtonsMethod() {
        EquationSystem system =
                TauGrid.create().system(settings().with("discretization", name)).orElseThrow();
        for (Manufactured problem : problems()) {
            BlockProblem model =
                    new BlockProblem(system, Pullback.onBox(problem.problem()), new Workers(1), new Work());
            Lattice lattice = Lattice.over(problem.problem().domain(), 15, 15);
            WeightAudit.fault(model, lattice, NEGLIGIBLE)
                    .ifPresent(fault -> fail("In " + name + ", on '" + problem.name() + "', " + fault + "."));
        }
    }

    @Override
    Settings partners() {
        return Settings.empty();
    }

    @Override
    boolean isSystem() {
        return true;
    }
}
