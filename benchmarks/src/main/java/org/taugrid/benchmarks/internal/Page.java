package org.taugrid.benchmarks.internal;

import java.util.ArrayList;
import java.util.List;

/** Rewrites what stands between the markers of docs/speed.md. */
final class Page {
    private static final String BEGIN = "<!-- measured -->\n";
    private static final String END = "<!-- end of measured -->";

    private Page() {}

    /** Returns the page with new lines for the rows that were run, and its old ones for the rest, in the given order. */
    static String rewritten(String page, String hardware, String measured, Iterable<String> rows) {
        int from = page.indexOf(BEGIN);
        int to = page.indexOf(END);
        if (from < 0 || to < from) {
            throw new IllegalArgumentException("the page lacks the markers " + BEGIN.trim() + " and " + END);
        }
        List<String> lines = new ArrayList<>();
        for (String row : rows) {
            String start = "| `" + row + "` |";
            String source = measured.contains(start) ? measured : page.substring(from, to);
            source.lines().filter(line -> line.startsWith(start)).forEach(lines::add);
        }
        return page.substring(0, from) + BEGIN + hardware + "\n\n" + Table.HEAD + String.join("\n", lines) + "\n\n"
                + page.substring(to);
    }
}
