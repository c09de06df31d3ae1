package org.taugrid.internal.solve;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.taugrid.internal.field.LevelField;
import org.taugrid.internal.operator.block.Fields;

/** Measures how much each cycle changes a system's fields, against a copy of them. */
final class Drift implements Movement {
    private final Fields view;
    private final Fields before;
    private final double[] changes;
    private double change;
    private double size;
    private double range;

    Drift(Fields view) {
        this.view = view;
        before = view.copy();
        changes = new double[view.fields().size()];
    }

    @Override
    public double measure() {
        size = 0;
        range = 0;
        for (int field = 0; field < changes.length; field++) {
            List<LevelField> sheets = view.components().get(field).sheets();
            DoubleSummaryStatistics values = new DoubleSummaryStatistics();
            double squares = 0;
            for (int level = 0; level < sheets.size(); level++) {
                double[] now = sheets.get(level).values();
                double[] old =
                        before.components().get(field).sheets().get(level).values();
                for (int point = 0; point < now.length; point++) {
                    values.accept(now[point]);
                    squares += (now[point] - old[point]) * (now[point] - old[point]);
                    old[point] = now[point];
                }
            }
            changes[field] = Math.sqrt(squares / (double) values.getCount());
            size = Math.max(size, Math.max(values.getMax(), -values.getMin()));
            range = Math.max(range, values.getMax() - values.getMin());
        }
        change =
                Math.sqrt(Arrays.stream(changes).map(own -> own * own).average().orElseThrow());
        return change;
    }

    /** Returns one field's last change over that of all. */
    double share(int field) {
        return changes[field] / change;
    }

    @Override
    public double size() {
        return size;
    }

    @Override
    public double range() {
        return range;
    }
}
