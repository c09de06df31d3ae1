package org.taugrid.internal.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the valid name that a slip was most likely meant to be. */
public final class Nearest {
    private static final int LONGEST = 100;

    private Nearest() {}

    /** Returns "; did you mean 'name'?", or nothing if no name is close. */
    public static String hint(String typed, Collection<String> names) {
        Optional<String> nearest = among(typed, names);
        return nearest.isPresent() ? "; did you mean " + Typography.quote(nearest.get()) + "?" : "";
    }

    /** Returns the closest name, if any is close; the first of equals. */
    public static Optional<String> among(String typed, Collection<String> names) {
        if (typed.length() > LONGEST) {
            return Optional.empty();
        }
        String wanted = typed.toLowerCase(Locale.ROOT);
        String last = lastSegment(wanted);
        Optional<String> best = Optional.empty();
        int least = Math.max(1, (wanted.length() + 1) / 3) + 1;
        for (String name : names) {
            if (name.length() > LONGEST) {
                continue;
            }
            String candidate = name.toLowerCase(Locale.ROOT);
            int cost = distance(wanted, candidate);
            // A key under the wrong family, or cut short, is far in letters but near in meaning.
            if (last.length() > 2
                    && (last.equals(lastSegment(candidate))
                            || candidate.startsWith(wanted)
                            || wanted.startsWith(candidate + "."))) {
                cost = Math.min(cost, 2);
            }
            if (cost < least) {
                least = cost;
                best = Optional.of(name);
            }
        }
        return best;
    }

    private static String lastSegment(String key) {
        return key.substring(key.lastIndexOf('.') + 1);
    }

    /** The edit distance in which swapping two neighbours counts as one slip. */
    private static int distance(String a, String b) {
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
                d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length()][b.length()];
    }
}
