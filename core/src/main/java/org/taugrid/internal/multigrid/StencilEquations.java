package org.taugrid.internal.multigrid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.operator.Breakdown;
import org.taugrid.internal.operator.stencil.Discretizer;
import org.taugrid.internal.operator.stencil.StencilMatrix;

/** A u = f on one grid. Under a finer grid, f is the grid's own right-hand side plus τ (Guide §8.2). */
public final class StencilEquations {
    final StencilMatrix operator;
    final double[] f;
    private final @Nullable Discretizer discretizer;

    /** What makes these equations as accurate as others that are unstable, if anything does. */
    @Nullable
    DefectCorrection defect;

    // The grid's own right-hand side, kept only where it is wanted after f has been overwritten.
    final double[] own;

    StencilEquations(StencilMatrix operator, @Nullable Discretizer discretizer, boolean keepsOwn) {
        this.operator = operator;
        this.discretizer = discretizer;
        f = new double[operator.size()];
        own = keepsOwn || isNonlinear() ? new double[f.length] : f;
    }

    public StencilMatrix operator() {
        return operator;
    }

    public double[] rightSide() {
        return f;
    }

    boolean isDiscretized() {
        return discretizer != null;
    }

    boolean isNonlinear() {
        return discretizer != null && discretizer.isNonlinear();
    }

    /** Sets f to the right-hand side of a linear problem, perhaps one with another source. */
    void load(Discretizer source) {
        Arrays.fill(own, 0);
        source.load(operator, own);
        forgetTau();
    }

    /** Sets f to the grid's own right-hand side, which has never been written. */
    void load() {
        if (discretizer != null && !isNonlinear()) {
            discretizer.load(operator, own);
            forgetTau();
        }
    }

    /** Adds to the grid's own right-hand side at a point, leaving τ as it is. */
    void add(int point, double change) {
        f[point] += change;
        if (own != f) {
            own[point] += change;
        }
    }

    private void forgetTau() {
        if (own != f) {
            System.arraycopy(own, 0, f, 0, f.length);
        }
    }

    /** Assembles about u; for a nonlinear problem that changes the right-hand side too, but not τ. */
    void assemble(double[] u) {
        if (discretizer == null) {
            return;
        }
        if (!isNonlinear()) {
            discretizer.assemble(operator, u);
            return;
        }
        for (int point = 0; point < f.length; point++) {
            f[point] -= own[point];
            own[point] = 0;
        }
        try {
            discretizer.linearize(operator, u, own);
        } catch (Breakdown strayed) {
            Arrays.fill(own, 0); // so that τ survives for another try
            throw strayed;
        }
        for (int point = 0; defect != null && point < defect.term.length; point++) {
            own[point] += defect.term[point];
        }
        for (int point = 0; point < f.length; point++) {
            f[point] += own[point];
        }
    }
}
