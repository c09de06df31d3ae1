package org.taugrid.benchmarks.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** The rounds' results. A ratio is taken within a round, so that a slow spell of the machine touches both sides. */
final class Table {
    static final String HEAD = """
            | row | work | TauGrid | beside | ratio (spread) | target | met | notes |
            | --- | --- | --- | --- | --- | --- | --- | --- |
            """;

    /** A bound on the other side's cost over TauGrid's, or on TauGrid's over the other's. */
    record Target(boolean isLeast, double bound) {
        static final Target SHARE = new Target(true, 0);

        static Target faster(double times) {
            return new Target(true, times);
        }

        static Target within(double times) {
            return new Target(false, times);
        }
    }

    private record Line(String unit, Target target, Timings ours, Timings theirs, Timings ratios) {}

    private final String row;
    private final Map<String, Line> lines = new LinkedHashMap<>();
    private final Map<String, String> notes = new LinkedHashMap<>();

    Table(String row) {
        this.row = row;
    }

    void add(String work, String unit, Target target, double ours, double theirs, String note) {
        Line line =
                lines.computeIfAbsent(work, key -> new Line(unit, target, new Timings(), new Timings(), new Timings()));
        line.ours.add(ours);
        line.theirs.add(theirs);
        line.ratios.add(target.isLeast ? theirs / ours : ours / theirs);
        notes.put(work, note);
    }

    String markdown() {
        StringBuilder text = new StringBuilder();
        lines.forEach((work, line) -> {
            Target target = line.target;
            double ratio = line.ratios.median();
            boolean met = target.isLeast ? ratio >= target.bound : ratio <= target.bound;
            boolean share = target.equals(Target.SHARE);
            text.append(String.join(
                    " | ",
                    "| `" + row + "`",
                    work,
                    Timings.digits(line.ours.median()) + " " + line.unit,
                    Timings.digits(line.theirs.median()) + " " + line.unit,
                    line.ratios.withSpread(),
                    share ? "" : (target.isLeast ? "≥ " : "≤ ") + Timings.digits(target.bound),
                    share ? "" : met ? "yes" : "**no**",
                    notes.get(work) + " |\n"));
        });
        return text.toString();
    }
}
