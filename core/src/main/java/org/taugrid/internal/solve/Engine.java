package org.taugrid.internal.solve;

import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.field.MappedSolution;
import org.taugrid.internal.geometry.Pullback;
import org.taugrid.internal.operator.Breakdown;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.problem.Problem;
import org.taugrid.settings.Settings;
import org.taugrid.solution.Approximation;
import org.taugrid.solution.Listener;
import org.taugrid.solution.Solution;
import org.taugrid.solution.Status;

/** Runs one problem's driver, and starts it again with a sturdier strategy each time one disappoints. */
public final class Engine {
    private final Catalogue catalogue;
    private final AtomicBoolean cancelled = new AtomicBoolean();
    private Job job;
    private Driver driver;
    private boolean solving;

    public Engine(Problem problem, Settings settings, Catalogue catalogue, int threads) {
        this.catalogue = catalogue;
        job = checked(problem, settings, catalogue, threads);
        driver = driver(job);
    }

    /** Checks a problem that is to be studied rather than solved, and chooses its discretization. */
    public static Job job(Problem problem, Settings settings, Catalogue catalogue, int threads) {
        Job job = checked(problem, settings, catalogue, threads);
        if (job.system().isPresent()) {
            throw job.settings()
                    .refusal(SolverKeys.DISCRETIZATION, "the cycle of a system cannot be analyzed or diagnosed");
        }
        return job;
    }

    private static Job checked(Problem problem, Settings settings, Catalogue catalogue, int threads) {
        return blamingPlugins(catalogue, () -> {
            Job job = Job.of(Pullback.onBox(problem), new RunSettings(settings), catalogue, new Workers(threads));
            Validation.check(job);
            return job;
        });
    }

    private static Driver driver(Job job) {
        if (!job.isAdaptive()) {
            return job.system().isPresent() ? new SystemMultigrid(job) : new FullMultigrid(job);
        }
        Memory.require(job, job.lattice());
        return ServiceLoader.load(Driver.Adaptive.class, Engine.class.getClassLoader())
                .findFirst()
                .orElseThrow(
                        () -> new InputException("adapt", "an adaptive run needs taugrid-adaptivity on the class path"))
                .create(job);
    }

    public void cancel() {
        cancelled.set(true);
    }

    public synchronized long bytesNeeded() {
        double points = job.lattice().pointCount();
        boolean plain = ProblemTraits.of(job.problem()).isPoisson();
        double bytes = Memory.bytesPerPoint(job, !plain);
        if (job.isAdaptive()) {
            points = job.settings().find(SolverKeys.MAX_POINTS).orElse(Math.max(16 * points, 4e6));
            bytes += 100;
        }
        return (long) Math.min(points * bytes, Memory.available());
    }

    public synchronized void changeSource(Expression source) {
        requireIdle();
        if (job.system().isPresent()) {
            throw new InputException("equation.source", "a system has no source to replace");
        }
        Domain domain = job.problem().domain();
        Expression onBox = domain.map().isEmpty() ? source : new Pullback(domain).density(source);
        job = job.on(job.problem().toBuilder().source(onBox).build());
        if (driver instanceof FullMultigrid uniform && uniform.isReusable() && !source.dependsOnSolution()) {
            uniform.changeSource(job);
        } else {
            driver = driver(job);
        }
    }

    public synchronized Solution solve(Listener listener) {
        requireIdle();
        job.work().reset();

        SolveLog log =
                new SolveLog(MappedSolution.telling(job.problem().domain(), listener), job.work(), cancelled::get);
        solving = true;
        try {
            return blamingPlugins(catalogue, () -> escalating(log));
        } catch (Breakdown atTheStart) {
            throw new InputException("the first approximation", String.valueOf(atTheStart.getMessage()));
        } finally {
            solving = false;
            cancelled.set(false);
            if (!(driver instanceof FullMultigrid uniform && uniform.isReusable())) {
                driver = driver(job);
            }
        }
    }

    /** The lock keeps other threads out, but not a listener. */
    private void requireIdle() {
        if (solving) {
            throw new IllegalStateException("a listener may cancel its solver, but not start or change it");
        }
    }

    private Solution escalating(SolveLog log) {
        while (true) {
            try {
                return closed(log, driver.solve(log));
            } catch (Disappointment disappointment) {
                log.restart(disappointment);
                job = job.escalated(disappointment.wasHard);
                driver = driver(job);
            } catch (OutOfMemoryError exhausted) {
                driver = unused -> {
                    throw exhausted;
                }; // lets go of the grids
                Approximation last = log.lastSolution().orElseThrow(() -> Memory.exhausted(job));
                return closed(
                        log,
                        new Driver.Result(
                                last, new StopReason(Status.LIMIT, "memory ran out in the next step", List.of())));
            }
        }
    }

    private Solution closed(SolveLog log, Driver.Result result) {
        return log.close(result.stop(), job.settings().resolved())
                .with(MappedSolution.of(job.problem().domain(), result.solution()));
    }

    /** Runs a solve; what a plugin throws comes out with the plugin's class and jar named. */
    public static <T> T blamingPlugins(Catalogue catalogue, Supplier<T> solve) {
        try {
            return solve.get();
        } catch (Throwable thrown) {
            RuntimeException blamed =
                    thrown instanceof Breakdown ? null : catalogue.blame(thrown).orElse(null);
            if (blamed != null) {
                throw blamed;
            }
            throw thrown;
        }
    }
}
