package org.taugrid.adaptivity.internal.loop;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import org.taugrid.adaptivity.internal.estimate.QuantityOfInterest;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.solve.Driver;
import org.taugrid.problem.Problem;
import org.taugrid.spi.ErrorEstimator;

/** What an adaptive run has in place of a uniform one's parts. */
public final class AdaptiveModule extends AbstractModule implements Driver.Adaptive {
    @Override
    protected void configure() {
        bind(Driver.class).to(LambdaFmg.class);
    }

    @Provides
    QuantityOfInterest quantityOfInterest(Job job, Problem stated) {
        return new QuantityOfInterest(job, stated);
    }

    @Provides
    ErrorEstimator estimator(QuantityOfInterest quantity) {
        return quantity::estimate;
    }
}
