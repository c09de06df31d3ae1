package org.taugrid.internal.formula;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs a formula on a box in interval arithmetic (Moore 1966), to tell for certain where it is continuous: a comparison can
 * change only where the ranges of its two sides overlap. The solution counts as smooth. For one thread.
 */
public final class Intervals {
    private static final double HUGE = Double.POSITIVE_INFINITY;

    private final Program program;
    private final double[] low;
    private final double[] high;
    private final boolean[] jumps;
    private final double[] bounds = new double[2];
    private int result;

    /** The last comparison that the last box left open. */
    private Program.@Nullable Step open;

    Intervals(Program program) {
        this.program = program;
        low = program.slots.clone();
        high = program.slots.clone();
        jumps = new boolean[low.length];
        for (int field : program.fields) {
            result = Program.FIRST_INPUT + Node.FIRST_FIELD + field;
            set(-HUGE, HUGE);
        }
    }

    /** Returns false only if the formula is continuous on a closed box. */
    public boolean mayJump(double[] from, double[] to) {
        open = null;
        for (int a = 0; a < 3; a++) {
            low[Program.FIRST_INPUT + a] = from[a];
            high[Program.FIRST_INPUT + a] = to[a];
        }
        for (Program.Step step : program.atPoint) {
            result = step.result();
            Lookup lookup = step.lookup();
            if (lookup != null) {
                jumps[result] = lookup.bound(from, to, bounds);
                set(bounds[0], bounds[1]);
            } else {
                jumps[result] = jumps[step.a()] || jumps[step.b()] || jumps[step.c()];
                run(step);
                jumps[result] &= low[result] != high[result];
            }
        }
        return jumps[program.resultSlot];
    }

    /** Returns a − b as a function of position, for a comparison of a with b that the last box left open; null if there is none. */
    public @Nullable ToDoubleFunction<double[]> levelSet() {
        Program.Step step = open;
        return step == null
                ? null
                : position -> {
                    mayJump(position, position);
                    return low[step.a()] - low[step.b()];
                };
    }

    /** Returns a lower bound on the last box. */
    double least() {
        return low[program.resultSlot];
    }

    double most() {
        return high[program.resultSlot];
    }

    private void run(Program.Step step) {
        double a0 = low[step.a()];
        double a1 = high[step.a()];
        double b0 = low[step.b()];
        double b1 = high[step.b()];
        Operation operation = step.operation();
        switch (operation) {
            case ADD -> set(a0 + b0, a1 + b1);
            case SUBTRACT -> set(a0 - b1, a1 - b0);
            case NEGATE -> set(-a1, -a0);
            case MULTIPLY -> {
                if (step.a() == step.b()) {
                    double least = nearest(a0, a1);
                    set(least * least, Math.max(a0 * a0, a1 * a1));
                } else {
                    atCorners(operation, a0, a1, b0, b1);
                }
            }
            case DIVIDE -> {
                if (b0 > 0 || b1 < 0) {
                    atCorners(operation, a0, a1, b0, b1);
                } else {
                    set(-HUGE, HUGE);
                }
            }
            case POWER -> power(a0, a1, b0, b1);
            case LESS -> decide(step, a1 < b0, a0 >= b1);
            case AT_MOST -> decide(step, a1 <= b0, a0 > b1);
            case EQUAL -> equal(step.a(), b0, b1, jumps[step.b()]);
            case NOT -> equal(step.a(), 0, 0, false);
            case AND -> set(holds(step.a()) && holds(step.b()) ? 1 : 0, fails(step.a()) || fails(step.b()) ? 0 : 1);
            case OR -> set(holds(step.a()) || holds(step.b()) ? 1 : 0, fails(step.a()) && fails(step.b()) ? 0 : 1);
            case IF -> choose(step);
            case SIN -> wave(a0, a1, Math.sin(a0), Math.sin(a1), Math.PI / 2);
            case COS -> wave(a0, a1, Math.cos(a0), Math.cos(a1), 0);
            case TAN -> {
                boolean pole = meets(a0, a1, Math.PI / 2, Math.PI);
                set(pole ? -HUGE : Math.tan(a0), pole ? HUGE : Math.tan(a1));
            }
            case ASIN -> rising(operation, Math.max(-1, a0), Math.min(1, a1));
            case ACOS -> rising(operation, Math.min(1, a1), Math.max(-1, a0));
            case LOG, LOG10, SQRT -> rising(operation, Math.max(0, a0), Math.max(0, a1));
            case ABS, COSH -> rising(operation, nearest(a0, a1), Math.max(-a0, a1));
            case SIGN, FLOOR -> {
                rising(operation, a0, a1);
                jumps[result] |= step.isOfPosition();
            }
            case MIN -> set(Math.min(a0, b0), Math.min(a1, b1));
            case MAX -> set(Math.max(a0, b0), Math.max(a1, b1));
            case ATAN2 -> turn(step, b0 <= 0 && a0 <= 0 && a1 >= 0, -Math.PI);
            case ANGLE -> turn(step, a1 >= 0 && b0 <= 0 && b1 >= 0, 0);
            default -> rising(operation, a0, a1);
        }
    }

    private void set(double least, double most) {
        low[result] = least > -HUGE ? least : -HUGE;
        high[result] = most < HUGE ? most : HUGE;
    }

    private static double nearest(double from, double to) {
        return from > 0 ? from : to < 0 ? -to : 0;
    }

    private void rising(Operation operation, double from, double to) {
        set(operation.apply(from, 0, 0), operation.apply(to, 0, 0));
    }

    private void atCorners(Operation operation, double a0, double a1, double b0, double b1) {
        double p = operation.apply(a0, b0, 0);
        double q = operation.apply(a0, b1, 0);
        double r = operation.apply(a1, b0, 0);
        double s = operation.apply(a1, b1, 0);
        set(Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
    }

    private void power(double a0, double a1, double b0, double b1) {
        if (a0 >= 0 || b0 != b1 || b0 != Math.rint(b0)) {
            atCorners(Operation.POWER, Math.max(0, a0), Math.max(0, a1), b0, b1);
        } else if (b0 % 2 == 0) {
            atCorners(Operation.POWER, nearest(a0, a1), Math.max(-a0, a1), b0, b1);
        } else if (b0 > 0 || a1 < 0) {
            atCorners(Operation.POWER, a0, a1, b0, b1);
        } else {
            set(-HUGE, HUGE);
        }
    }

    private void decide(Program.Step step, boolean surely, boolean never) {
        set(surely ? 1 : 0, never ? 0 : 1);
        open = surely || never || !step.isOfPosition() ? open : step;
        jumps[result] |= step.isOfPosition();
    }

    /** Two things that vary smoothly are equal only on a line, which has no volume. */
    private void equal(int a, double b0, double b1, boolean otherJumps) {
        boolean surely = low[a] == high[a] && b0 == b1 && low[a] == b0;
        set(surely ? 1 : 0, surely || ((jumps[a] || otherJumps) && low[a] <= b1 && b0 <= high[a]) ? 1 : 0);
    }

    private boolean holds(int slot) {
        return low[slot] > 0 || high[slot] < 0;
    }

    private boolean fails(int slot) {
        return low[slot] == 0 && high[slot] == 0;
    }

    private void choose(Program.Step step) {
        int first = fails(step.a()) ? step.c() : step.b();
        int second = holds(step.a()) ? step.b() : step.c();
        set(Math.min(low[first], low[second]), Math.max(high[first], high[second]));
        jumps[result] = jumps[first] || jumps[second] || (first != second && jumps[step.a()]);
    }

    private void wave(double from, double to, double atFrom, double atTo, double crest) {
        set(
                meets(from, to, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(atFrom, atTo),
                meets(from, to, crest, 2 * Math.PI) ? 1 : Math.max(atFrom, atTo));
    }

    private static boolean meets(double from, double to, double phase, double period) {
        return Math.ceil((from - phase) / period) <= Math.floor((to - phase) / period);
    }

    private void turn(Program.Step step, boolean meetsBranchCut, double least) {
        if (meetsBranchCut) {
            set(least, least + 2 * Math.PI);
            jumps[result] |= step.isOfPosition();
        } else {
            atCorners(step.operation(), low[step.a()], high[step.a()], low[step.b()], high[step.b()]);
        }
    }
}
