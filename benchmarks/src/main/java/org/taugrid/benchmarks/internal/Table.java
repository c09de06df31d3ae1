package org.taugrid.benchmarks.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** The rounds' results. A ratio is taken within a round, so that a slow spell of the machine touches both sides. */
final class Table {
    static final String HEAD = """
            | row | work | TauGrid | beside | ratio (spread) | notes |
            | --- | --- | --- | --- | --- | --- |
            """;

    private record Line(String unit, Timings ours, Timings theirs, Timings ratios) {}

    private final String row;
    private final Map<String, Line> lines = new LinkedHashMap<>();
    private final Map<String, String> notes = new LinkedHashMap<>();

    Table(String row) {
        this.row = row;
    }

    void add(String work, String unit, double ours, double theirs, String note) {
        Line line = lines.computeIfAbsent(work, key -> new Line(unit, new Timings(), new Timings(), new Timings()));
        line.ours.add(ours);
        line.theirs.add(theirs);
        line.ratios.add(theirs / ours);
        notes.put(work, note);
    }

    String markdown() {
        StringBuilder text = new StringBuilder();
        lines.forEach((work, line) -> {
            text.append(String.join(
                    " | ",
                    "| `" + row + "`",
                    work,
                    Timings.digits(line.ours.median()) + " " + line.unit,
                    Timings.digits(line.theirs.median()) + " " + line.unit,
                    line.ratios.withSpread(),
                    notes.get(work) + " |\n"));
        });
        return text.toString();
    }
}
