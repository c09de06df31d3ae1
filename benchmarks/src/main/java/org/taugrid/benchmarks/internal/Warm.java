package org.taugrid.benchmarks.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.taugrid.Solver;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.problem.Expression;
import org.taugrid.solution.Solution;

/** Times solves in a JVM that has compiled them. Arguments: again|anew CASE THREADS KEY=VALUE... */
public final class Warm {
    private Warm() {}

    public static void main(String[] all) {
        List<String> arguments = Programs.ownArguments(all);
        boolean anew = arguments.get(0).equals("anew");
        TauGrid tauGrid =
                TauGrid.withPlugins(List.of(Path.of(Programs.PLUGIN))).threads(Integer.parseInt(arguments.get(2)));
        Case stated = Case.read(Path.of(Programs.caseFile(arguments.get(1))), arguments.subList(3, arguments.size()))
                .using(tauGrid);
        Solver solver = tauGrid.solver(stated.problem(), stated.settings());
        double firstSetup = solver.solve().setupSeconds();
        Timings setups = new Timings();
        Timings solves = new Timings();
        long start = System.nanoTime();
        for (int done = 0; ; done++) {
            solver = anew ? tauGrid.solver(stated.problem(), stated.settings()) : solver;
            Solution solution = solver.solve();
            if (!solution.status().isSuccess()) {
                throw new IllegalStateException(solution.reason());
            }
            if (done > 0 && System.nanoTime() - start > 3e9) {
                setups.add(solution.setupSeconds());
                solves.add(solution.solveSeconds());
            }
            if (solves.count() >= 5 && System.nanoTime() - start > 4e9) {
                Expression exact = stated.exact().get("u");
                System.out.printf(
                        Locale.ROOT,
                        "{\"firstSetup\": %g, \"setup\": %g, \"solve\": %g, \"points\": %d, \"error\": %g, \"probe\": %.12g}%n",
                        firstSetup,
                        setups.median(),
                        solves.median(),
                        solution.steps().get(solution.steps().size() - 1).points(),
                        exact == null ? 0 : solution.error("u", exact).max(),
                        stated.keys().containsKey("probe.check") ? solution.at(0.25, 0.25) : 0);
                return;
            }
        }
    }
}
