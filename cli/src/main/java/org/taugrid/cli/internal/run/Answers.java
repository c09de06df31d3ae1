package org.taugrid.cli.internal.run;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.problem.Expression;
import org.taugrid.problem.Problem;
import org.taugrid.problem.Surface;
import org.taugrid.solution.Solution;

/**
 * The numbers that a problem asks of its solution. One that fails spares the others.
 *
 * @param losses takes what was lost, and why
 */
record Answers(Problem problem, Solution solution, Consumer<String> warnings, BiConsumer<String, Throwable> losses) {
    /** Returns them as members of a result. */
    Json all() {
        Json probes = new Json();
        problem.probes().forEach((name, probe) -> probes.put(name, probe(name, probe)));
        Json integrals = new Json();
        problem.integrals().forEach((name, integrand) -> integrals.put(name, integral(name, integrand)));
        Json fluxes = new Json();
        problem.fluxes().forEach((name, through) -> fluxes.put(name, flux(name, through)));
        return new Json().put("probes", probes).put("integrals", integrals).put("fluxes", fluxes);
    }

    private Json probe(String name, Problem.Probe probe) {
        double[] values = solution.at(probe.point());
        Json fields = new Json();
        for (int c = 0; c < values.length; c++) {
            fields.put(solution.fields().get(c), values[c]);
        }
        boolean outside = Double.isNaN(values[0]);
        if (outside && solution.status().isSuccess()) {
            warnings.accept(probe.origin() + ": no value, since the point lies outside the domain");
        }
        Expression formula = problem.probeFormulas().get(name);
        if (formula != null) {
            fields.put(
                    "value",
                    outside
                            ? Double.NaN
                            : measure("probe", name, formula.origin(), () -> solution.at(probe.point(), formula)));
        }
        return fields;
    }

    private double integral(String name, Expression integrand) {
        Surface over = problem.integralSurfaces().get(name);
        return measure(
                "integral",
                name,
                integrand.origin(),
                () -> over == null ? solution.integral(integrand) : solution.integral(integrand, over));
    }

    private Json flux(String name, Surface through) {
        return new Json()
                .put(solution.fields().get(0), measure("flux", name, through.origin(), () -> solution.flux(through)));
    }

    /** A solve that fell short has said so, and what follows from that needs no message. */
    private double measure(String kind, String name, String origin, DoubleSupplier measurement) {
        try {
            double value = measurement.getAsDouble();
            if (!Double.isFinite(value) && solution.status().isSuccess()) {
                warnings.accept(origin + ": the " + kind + " has no finite value");
            }
            return value;
        } catch (RuntimeException e) {
            if (solution.status().isSuccess()) {
                losses.accept("the " + kind + " " + name + " has no value", e);
            }
            return Double.NaN;
        }
    }
}
