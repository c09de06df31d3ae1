package org.taugrid.benchmarks.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.taugrid.cases.Case;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.internal.index.Lattice;
import org.taugrid.internal.job.Job;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.internal.solve.Engine;
import org.taugrid.internal.strategy.Plan;
import org.taugrid.internal.strategy.Planner;

/** The passes of a cycle over its finest grid. Each ends by running what is queued. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark {
    @Param("poisson-2d")
    public String problem;

    @Param("4096")
    public int cells;

    private MgLevel level;

    /** Prints each pass's seconds as JSON. Arguments: CASE CELLS. */
    public static void main(String[] all) throws RunnerException {
        List<String> arguments = Programs.ownArguments(all);
        // This process is already fresh; a fork would only add a socket.
        Options options = new OptionsBuilder()
                .include(KernelBenchmark.class.getName())
                .param("problem", arguments.get(0))
                .param("cells", arguments.get(1))
                .forks(0)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(400))
                .measurementIterations(2)
                .measurementTime(TimeValue.milliseconds(150))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        StringJoiner json = new StringJoiner(", ", "{", "}");
        for (RunResult result : new Runner(options).run()) {
            json.add("\"" + result.getPrimaryResult().getLabel() + "\": "
                    + result.getPrimaryResult().getScore());
        }
        System.out.println(json);
    }

    @Setup
    public void discretize() {
        Case stated = Case.read(Path.of(Programs.caseFile(problem)), List.of("grid.cells=" + cells));
        Engine engine =
                new Engine(stated.problem(), stated.settings(), Catalogue.load(List.of()), Programs.CORES, List.of());
        Lattice lattice = engine.part(Job.class).lattice();
        Planner planner = engine.part(Planner.class);
        planner.warmUp(Double.MAX_VALUE);
        Plan plan = planner.plan(planner.factory().checkedGrid(lattice), false, 0);
        level = plan.root();
        plan.coarsener().coarsen(level);
        level.operator.load();
        down();
    }

    @Benchmark
    public void sweep() {
        level.relax(1);
        level.operator.pass.flushAsIs();
    }

    @Benchmark
    public void down() {
        level.relax(2);
        level.descend();
        level.operator.pass.flushAsIs();
    }

    @Benchmark
    public void up() {
        level.ascend();
        level.relax(1);
        level.operator.pass.flushAsIs();
    }
}
