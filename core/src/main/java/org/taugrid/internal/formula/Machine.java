package org.taugrid.internal.formula;

import java.util.Arrays;
import org.taugrid.internal.formula.Program.Step;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/** Runs a program for one thread. It allocates only when a row is longer than any before. */
final class Machine implements Expression.Evaluator {
    private static final int X = Program.FIRST_INPUT;
    private static final int FIELDS = X + Node.FIRST_FIELD;

    private final Program program;
    private final String origin;
    private final double[] slots;
    private final double[][] registers;

    /** The first {@link #known} of these are the x for which the registers hold what depends on x alone. */
    private double[] knownX = new double[0];

    private int known;

    Machine(Program program, String origin) {
        this.origin = origin;
        this.program = program;
        slots = program.slots.clone();
        registers = new double[program.registers][];
        Arrays.fill(registers, knownX);
    }

    @Override
    public double at(double x, double y, double z, double[] fields) {
        slots[X] = x;
        slots[X + 1] = y;
        slots[X + 2] = z;
        for (int field : program.fields) {
            slots[FIELDS + field] = fields[given(field, fields.length)];
        }
        runOnSlots(program.atPoint);
        return slots[program.resultSlot];
    }

    @Override
    public void row(double[] x, int count, double y, double z, double[][] fields, double[] out) {
        if (count > knownX.length) {
            grow(Math.max(count, 2 * knownX.length));
        }
        slots[X + 1] = y;
        slots[X + 2] = z;
        runOnSlots(program.uniform);
        registers[Program.OUT] = out;
        registers[X] = x;
        for (int field : program.fields) {
            registers[FIELDS + field] = fields[given(field, fields.length)];
        }
        if (program.ofX.length > 0 && (count > known || !Arrays.equals(x, 0, count, knownX, 0, count))) {
            runOnRegisters(program.ofX, count);
            System.arraycopy(x, 0, knownX, 0, count);
            known = count;
        }
        runOnRegisters(program.perRow, count);
    }

    private int given(int input, int count) {
        if (input >= count) {
            throw unknownHere();
        }
        return input;
    }

    private InputException unknownHere() {
        return new InputException(origin, "uses the normal, the solution or its derivatives, which are not known here");
    }

    private void grow(int length) {
        knownX = new double[length];
        known = 0;
        for (int register = program.firstScratch; register < registers.length; register++) {
            registers[register] = new double[length];
        }
    }

    private void runOnSlots(Step[] steps) {
        double[] s = slots;
        for (Step step : steps) {
            Operation operation = step.operation();
            double a = s[step.a()];
            double b = s[step.b()];
            Lookup lookup = step.lookup();
            // The commonest operations are spared the call, which is too large to inline.
            s[step.result()] = operation == Operation.MULTIPLY
                    ? a * b
                    : operation == Operation.ADD
                            ? a + b
                            : operation == Operation.SUBTRACT
                                    ? a - b
                                    : lookup != null
                                            ? lookup.at(a, b, s[step.c()])
                                            : operation.apply(a, b, s[step.c()]);
        }
    }

    private void runOnRegisters(Step[] steps, int count) {
        double[][] r = registers;
        for (Step step : steps) {
            double[] out = r[step.result()];
            Lookup lookup = step.lookup();
            if (lookup != null) {
                for (int n = 0; n < count; n++) {
                    out[n] = lookup.at(r[step.a()][n], r[step.b()][n], r[step.c()][n]);
                }
            } else if (step.operation() == Operation.CONSTANT) {
                Arrays.fill(out, 0, count, slots[~step.a()]);
            } else if (step.a() < 0) {
                RowMachine.apply(step.operation(), slots[~step.a()], r[step.b()], out, count);
            } else if (step.b() < 0) {
                RowMachine.apply(step.operation(), r[step.a()], slots[~step.b()], out, count);
            } else {
                RowMachine.apply(step.operation(), r[step.a()], r[step.b()], r[step.c()], out, count);
            }
        }
    }
}
