package org.taugrid.adaptivity.internal.loop;

import org.taugrid.internal.solve.Driver;
import org.taugrid.internal.solve.Job;

/** How the core finds this module. */
public final class AdaptiveDrivers implements Driver.Adaptive {
    @Override
    public Driver create(Job job) {
        return job.system().isPresent() ? new SystemLambdaFmg(job) : new LambdaFmg(job);
    }
}
