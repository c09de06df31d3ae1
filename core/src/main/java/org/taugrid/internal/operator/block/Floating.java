package org.taugrid.internal.operator.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fields whose level no boundary fixes. The equation of each can be met only if its residuals sum to zero, so on a
 * whole grid a constant, the excess, is taken off it (Guide §5.6).
 */
final class Floating {
    private Floating() {}

    /** Returns the fields that can be raised by a constant with no effect on any residual. */
    static int[] find(BlockEquations state) {
        state.linearize();
        double[] before = state.residuals.clone();
        double[][] kept = state.copyOfFields();
        double[] magnitudes = new double[before.length];
        Arrays.setAll(
                magnitudes,
                n -> state.driverAt(n / state.count).magnitude(state.driverRow(n / state.count, n % state.count)));
        double size = Arrays.stream(kept)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElse(0);
        double rise = size > 0 ? size : 1;
        List<Integer> floating = new ArrayList<>();
        for (int field = 0; field < state.count; field++) {
            double[] own = kept[field];
            Arrays.setAll(state.fields[field], point -> own[point] + rise);
            state.touch();
            state.evaluate();
            boolean floats = true;
            for (int n = 0; n < before.length; n++) {
                floats &= Math.abs(state.residuals[n] - before[n]) <= 1e-12 * rise * magnitudes[n];
            }
            if (floats) {
                floating.add(field);
            }
            state.setFields(kept);
        }
        return floating.stream().mapToInt(Integer::intValue).toArray();
    }

    /** Takes the mean of a field's residuals, which must be up to date, off its equation, and returns it. */
    static double balance(BlockEquations state, int field) {
        double sum = 0;
        double volume = 0;
        for (int point = 0; point < state.mesh.size; point++) {
            sum += state.mesh.volumes[point] * state.residuals[point * state.count + field];
            volume += state.mesh.volumes[point];
        }
        for (int point = 0; point < state.mesh.size; point++) {
            state.raiseTarget(point * state.count + field, -sum / volume);
        }
        return sum / volume;
    }
}
