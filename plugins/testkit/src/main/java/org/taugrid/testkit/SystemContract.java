package org.taugrid.testkit;

import java.util.List;
import org.taugrid.settings.Settings;

/**
 * The contract of a discretization, for an {@link org.taugrid.spi.EquationSystem}. The error is the largest of any
 * field, and the order is that of its L2 norm, since a pressure may lose some in the corners.
 */
public abstract class SystemContract extends DiscretizationContract {
    /** Tests the system of this name. */
    protected SystemContract(String name) {
        super(name);
    }

    /** Returns problems for these equations; the first also serves to test patches and threads. */
    @Override
    protected abstract List<Manufactured> problems();

    @Override
    Settings partners() {
        return Settings.empty();
    }

    @Override
    boolean isSystem() {
        return true;
    }
}
