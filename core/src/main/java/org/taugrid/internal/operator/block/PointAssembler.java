package org.taugrid.internal.operator.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.operator.block.BlockBoundary.Contact;
import org.taugrid.spi.EquationSystem;
import org.taugrid.spi.EquationSystem.Purpose;
import org.taugrid.spi.Vicinity;

/** Shows a plugin one point after another and collects its equations there; for one thread. */
final class PointAssembler implements Vicinity, EquationSystem.Rows {
    /** The kinds of equation. */
    static final byte BALANCE = 0;

    static final byte CONDITION = 1;
    static final byte FIXED = 2;

    private static final double RELATIVE_STEP = 1e-7;

    /** L(q) − f, by equation. */
    final double[] defects;

    final byte[] kinds;

    /** Whether the starting equations stand in for the real ones. */
    boolean isStarting;

    /** Whether the weights are the plugin's, rather than numerical derivatives. */
    boolean trustsWeights;

    /** The calls of the plugin so far. */
    long evaluations;

    private final BlockGrid mesh;
    private final double[][] fields;
    private final double[][] terms;
    private final int count;
    private final int reach;
    private final int width;
    private final int centre;

    // A value near the point is keyed by slot × fields + field. The keys in use are listed, so none need be searched
    // for.
    final double[][] weights;
    private final boolean[][] weighed;
    private final int[][] keys;
    private final int[] keyCounts;
    private final boolean[] read;

    private int point;
    private int[] steps = new int[0];
    private @Nullable Purpose wanted;
    private boolean differentiating;
    private int shiftedKey = -1;
    private double shift;

    PointAssembler(BlockGrid mesh, double[][] fields) {
        this.mesh = mesh;
        this.fields = fields;
        terms = mesh.terms;
        trustsWeights = mesh.stated.system.givesWeights();
        count = fields.length;
        reach = mesh.stated.reach;
        width = 2 * reach + 1;
        centre = mesh.slot(0, 0);
        defects = new double[count];
        kinds = new byte[count];
        weights = new double[count][count * width * width];
        weighed = new boolean[count][count * width * width];
        keys = new int[count][count * width * width];
        keyCounts = new int[count];
        read = new boolean[count * width * width];
    }

    /** Evaluates the equations at a point, with weights if they have a purpose. A patch's edge has none but that its values stay. */
    void visit(int at, @Nullable Purpose weightsWanted) {
        point = at;
        steps = mesh.steps[at];
        wanted = weightsWanted;
        for (int equation = 0; equation < count; equation++) {
            for (int n = 0; n < keyCounts[equation]; n++) {
                weights[equation][keys[equation][n]] = 0;
                weighed[equation][keys[equation][n]] = false;
            }
            keyCounts[equation] = 0;
        }
        if (!mesh.isUnknown(at)) {
            for (int field = 0; field < count; field++) {
                fix(field, fields[field][at]);
            }
        } else if (wanted == null || trustsWeights) {
            evaluate();
        } else {
            differentiate();
        }
    }

    /** Returns Σ w kᵖ over the true derivatives w of an equation at a point by a field, k steps along an axis. */
    double moment(int at, int equation, int field, int axis, int power) {
        if (at != point || wanted != Purpose.NEWTON) {
            visit(at, Purpose.NEWTON);
        }
        double sum = 0;
        for (int slot = 0; slot < width * width && kinds[equation] == BALANCE; slot++) {
            sum += weights[equation][slot * count + field]
                    * Math.pow((axis == 0 ? slot % width : slot / width) - reach, power);
        }
        return sum;
    }

    private void evaluate() {
        Arrays.fill(defects, 0);
        Arrays.fill(kinds, BALANCE);
        if (isStarting) {
            mesh.stated.system.startingEquations(this, this);
        } else {
            mesh.stated.system.equations(this, this);
        }
        evaluations++;
    }

    private void differentiate() {
        Arrays.fill(read, false);
        differentiating = true;
        evaluate();
        double[] base = defects.clone();
        byte[] baseKinds = kinds.clone();
        boolean[] inputs = read.clone();
        double size = 0;
        for (int key = 0; key < inputs.length; key++) {
            size = inputs[key] ? Math.max(size, Math.abs(fields[key % count][point + steps[key / count]])) : size;
        }
        for (int key = 0; key < inputs.length; key++) {
            if (inputs[key]) {
                shiftedKey = key;
                shift = RELATIVE_STEP * Math.max(size, 0.01);
                evaluate();
                for (int equation = 0; equation < count; equation++) {
                    weigh(equation, key, (defects[equation] - base[equation]) / shift);
                }
            }
        }
        shiftedKey = -1;
        differentiating = false;
        System.arraycopy(base, 0, defects, 0, count);
        System.arraycopy(baseKinds, 0, kinds, 0, count);
    }

    /** Appends the weights of the point's equations as rows whose columns are point × fields + field. */
    void appendTo(SparseRows rows) {
        for (int equation = 0; equation < count; equation++) {
            for (int n = 0; n < keyCounts[equation]; n++) {
                int key = keys[equation][n];
                rows.add(point * count + mesh.columnSteps[point][key], weights[equation][key]);
            }
            rows.endRow();
        }
    }

    /** Appends them as the driver's. */
    void appendTo(DriverRows rows) {
        for (int equation = 0; equation < count; equation++) {
            rows.add(keys[equation], keyCounts[equation], weights[equation]);
        }
    }

    private int slot(int di, int dj) {
        if (!has(di, dj)) {
            throw noPoint(di, dj);
        }
        return centre + dj * width + di;
    }

    private static IllegalArgumentException noPoint(int di, int dj) {
        return new IllegalArgumentException(
                "there is no point at the offset (" + di + ", " + dj + "); see Vicinity.has and reach");
    }

    @Override
    public boolean has(int di, int dj) {
        return isInReach(di, dj) && steps[centre + dj * width + di] != BlockGrid.ABSENT;
    }

    private boolean isInReach(int di, int dj) {
        return ((reach + di) | (reach - di) | (reach + dj) | (reach - dj)) >= 0;
    }

    @Override
    public double value(int field, int di, int dj) {
        int slot = slot(di, dj);
        double value = fields[field][point + steps[slot]];
        return differentiating ? shifted(slot * count + field, value) : value;
    }

    private double shifted(int key, double value) {
        read[key] = true;
        return key == shiftedKey ? value + shift : value;
    }

    @Override
    public double metric(int axis, int component, int di, int dj) {
        return term(2 * axis + component, di, dj);
    }

    @Override
    public double area(int di, int dj) {
        return term(BlockGrid.AREA, di, dj);
    }

    @Override
    public double coefficient(int index, int di, int dj) {
        return term(BlockGrid.AREA + 1 + index, di, dj);
    }

    private double term(int index, int di, int dj) {
        double[] values = terms[index];
        return values.length == 1 ? values[0] : values[point + steps[slot(di, dj)]];
    }

    @Override
    public int side(int axis) {
        Contact contact = mesh.contact(point, axis);
        return contact == null ? 0 : contact.side();
    }

    @Override
    public int boundaryType(int axis) {
        Contact contact = mesh.contact(point, axis);
        return contact == null ? -1 : contact.type();
    }

    @Override
    public double boundaryValue(int axis, int field) {
        Contact contact = mesh.contact(point, axis);
        if (contact == null) {
            throw new IllegalArgumentException("the point is on no side of axis " + axis);
        }
        return contact.values()[field];
    }

    @Override
    public void add(int equation, double term) {
        defects[equation] += term;
    }

    @Override
    public void weight(int equation, int field, int di, int dj, double derivative) {
        if (derivative != 0 && wantsWeights()) {
            weigh(equation, slot(di, dj) * count + field, derivative);
        }
    }

    @Override
    public boolean wantsWeights() {
        return wanted != null && !differentiating;
    }

    private void weigh(int equation, int key, double derivative) {
        if (derivative != 0) {
            if (!weighed[equation][key]) {
                weighed[equation][key] = true;
                keys[equation][keyCounts[equation]++] = key;
            }
            weights[equation][key] += derivative;
        }
    }

    @Override
    public Purpose purpose() {
        return wanted == null ? Purpose.INTERIOR : wanted;
    }

    @Override
    public void fix(int field, double value) {
        defects[field] = value(field, 0, 0) - value;
        kinds[field] = FIXED;
        weight(field, field, 0, 0, 1);
    }

    @Override
    public void markCondition(int equation) {
        kinds[equation] = CONDITION;
    }
}
