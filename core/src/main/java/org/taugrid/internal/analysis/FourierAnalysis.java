package org.taugrid.internal.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.taugrid.internal.multigrid.Cycle;
import org.taugrid.internal.multigrid.MgLevel;
import org.taugrid.problem.Point;

/**
 * Local Fourier analysis of a cycle on an infinite grid with frozen coefficients (Guide §2.1, §3.1, §4.1). A factor is
 * infinite if a sweep is unstable.
 *
 * @param halvedAxes the axes that are coarsened; a frequency is high if it is so along one of them
 * @param smoothingFactor what a single sweep leaves of the high frequencies
 * @param smoothingFactorInCycle the same for each of the cycle's sweeps; it differs if a sweep mixes frequencies
 * @param amplification the most that a sweep leaves of any frequency; above 1, relaxation alone diverges
 * @param twoGridFactor what a cycle leaves of any error, if the coarse grid is solved exactly
 */
public record FourierAnalysis(
        Point point,
        List<Integer> halvedAxes,
        double hEllipticity,
        double smoothingFactor,
        double smoothingFactorInCycle,
        double amplification,
        double twoGridFactor,
        Map<String, String> settings,
        List<String> warnings) {

    /** Closer to θ = 0 than this, the coarse-grid correction is a quotient of rounding errors. */
    private static final double LOWEST = 0.01;

    /** A reaction this small, added on both grids, gives 0/0 a value on the characteristics of a degenerate operator. */
    private static final double SHIFT = 1e-11;

    public static FourierAnalysis of(FrozenProblem problem) {
        AnalysedProblem subject = problem.subject();
        Cycle cycle = subject.strategy().cycle();
        int sweeps = cycle.pre() + cycle.post();
        int dimension = problem.target().dimension();
        FrozenSweep sweep = FrozenSweep.of(
                problem.relaxed(),
                Objects.requireNonNull(subject.strategy().options().smoother()),
                subject.job.workers(),
                subject::warn);
        double[] factors = new double[4];
        Arrays.fill(factors, Double.POSITIVE_INFINITY);
        if (!sweep.isExplosive()) {
            PeriodicOperator relaxation = sweep.operator();
            DMatrixRMaj high = Symbols.highPass(dimension, problem.halved());
            double inCycle = radius(dimension, relaxation, s -> Symbols.product(high, Symbols.power(s, sweeps)));
            factors[0] = radius(dimension, relaxation, s -> Symbols.product(high, s));
            factors[1] = Math.pow(inCycle, 1.0 / sweeps);
            factors[2] = radius(dimension, relaxation, s -> s);
            factors[3] = twoGridFactor(problem, relaxation, sweeps);
        }
        return new FourierAnalysis(
                problem.point(),
                IntStream.range(0, dimension)
                        .filter(a -> (problem.halved() >> a & 1) != 0)
                        .boxed()
                        .toList(),
                problem.target().hEllipticity(problem.halved()),
                factors[0],
                factors[1],
                factors[2],
                factors[3],
                subject.settings(),
                subject.warnings());
    }

    /** Returns the largest spectral radius that a function of an operator's symbol has at any frequency. */
    private static double radius(int dimension, PeriodicOperator operator, UnaryOperator<DMatrixRMaj> function) {
        return Frequencies.maximum(dimension, box -> {
            DMatrixRMaj[] symbols = operator.symbols(box);
            return n -> Symbols.spectralRadius(function.apply(symbols[n]));
        });
    }

    /** Returns the largest spectral radius of (I − P L_H⁻¹ R L) Sᵛ (Guide eqs. 4.1 and 4.2). */
    private static double twoGridFactor(FrozenProblem problem, PeriodicOperator relaxation, int sweeps) {
        MgLevel under = problem.subject().plan.root().coarser();
        boolean galerkin = under == null
                ? problem.subject().strategy().options().galerkin()
                : problem.subject().plan.root().down().isGalerkin();
        double size = problem.relaxed().size();
        PeriodicOperator target = problem.target().operator(0, SHIFT * size);
        PeriodicOperator basis = galerkin
                ? problem.relaxed().operator(0, SHIFT * size)
                : problem.coarse().operator(problem.halved(), SHIFT * size);
        PeriodicOperator restriction = problem.restriction().asRestriction();
        PeriodicOperator prolongation = problem.prolongation().asProlongation();
        return Frequencies.maximum(problem.target().dimension(), box -> {
            DMatrixRMaj[] s = relaxation.symbols(box);
            DMatrixRMaj[] l = target.symbols(box);
            DMatrixRMaj[] b = basis.symbols(box);
            DMatrixRMaj[] r = restriction.symbols(box);
            DMatrixRMaj[] p = prolongation.symbols(box);
            return n -> {
                DMatrixRMaj coarse = galerkin ? Symbols.product(r[n], b[n], p[n]) : b[n];
                if (Arrays.stream(box.get(n)).allMatch(angle -> Math.abs(angle) < LOWEST)
                        || !invert(coarse, problem.halved(), size)) {
                    return Double.NaN;
                }
                DMatrixRMaj correction = Symbols.complement(Symbols.product(p[n], coarse, r[n], l[n]));
                return Symbols.spectralRadius(Symbols.product(correction, Symbols.power(s[n], sweeps)));
            };
        });
    }

    /** Inverts a symbol on the coarse points; the others get a diagonal entry that no transfer ever reads. */
    private static boolean invert(DMatrixRMaj symbol, int halved, double size) {
        for (int row = 0; row < symbol.numRows; row++) {
            if ((row & halved) != 0) {
                symbol.set(row, row, size);
            }
        }
        return CommonOps_DDRM.invert(symbol);
    }
}
