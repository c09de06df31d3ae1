package org.taugrid.internal.solve;

import java.util.List;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.Plugins;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.grid.Geometry;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Point;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Accelerator;
import org.taugrid.spi.Discretization;
import org.taugrid.spi.Prolongation;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

/** Everything that can be refused before a grid exists. */
final class Validation {
    private Validation() {}

    /** Checks every key and every plugin named, and returns the run's plugins. */
    static Plugins plugins(RunSettings settings, Catalogue catalogue) {
        settings.validate(Keys.ALL, Keys.PLUGINS);
        Plugins plugins = catalogue.forRun(settings);
        plugins.named(Keys.DISCRETIZATION, Discretization.class);
        plugins.named(Keys.RELAX_WITH, Discretization.class);
        plugins.named(Keys.SMOOTHER, Smoother.class);
        plugins.named(Keys.RESTRICTION, Restriction.class);
        plugins.named(Keys.PROLONGATION, Prolongation.class);
        plugins.named(Keys.KRYLOV, Accelerator.class);
        return plugins;
    }

    static void check(Job job) {
        RunSettings settings = job.settings();
        boolean fmg = settings.get(Keys.START).equals("fmg");
        if (!fmg && job.isAdaptive()) {
            throw settings.refusal(
                    Keys.START.name(), "an adaptive run starts each step from the last, so only fmg will do");
        }
        if (!fmg && job.extrapolates()) {
            throw settings.refusal(
                    Keys.EXTRAPOLATION.name(), "needs the coarser solutions that solver.start = fmg makes");
        }
        for (Parameter<?> key : List.of(Keys.GOAL, Keys.WEIGHT, Keys.RATIO)) {
            if (!job.isAdaptive() && settings.isChosen(key.name())) {
                throw settings.refusal(
                        key.name(), "not used unless the run is adaptive; give adapt.tolerance or adapt.max-points");
            }
        }
        Geometry geometry = new Geometry(job.problem());
        for (Problem.Probe probe : job.problem().probes().values()) {
            requireInside(job, geometry, probe.point(), probe.origin());
        }
        for (Problem.PointSource source : job.problem().pointSources().values()) {
            requireInside(job, geometry, source.point(), source.origin());
        }
    }

    private static void requireInside(Job job, Geometry geometry, Point point, String origin) {
        if (geometry.justInside(new double[] {point.x(), point.y(), point.z()}, job.lattice()) == null) {
            throw new InputException(origin, "the point lies in a cut, outside the domain");
        }
    }
}
