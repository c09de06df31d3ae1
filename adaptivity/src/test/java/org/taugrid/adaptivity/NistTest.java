package org.taugrid.adaptivity;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Holds the problems of Mitchell (2013) to their tolerances and, when asked, writes the table of docs/accuracy.md. */
class NistTest {
    private static final String BEGIN = "<!-- begin table -->\n";
    private static final String END = "<!-- end table -->";
    private static final List<String> CASES = List.of(
            "nist-analytic",
            "l-shape",
            "nist-slit",
            "nist-peak",
            "nist-boundary-layer",
            "nist-line-singularity",
            "nist-wave-front",
            "nist-interior-line",
            "nist-kellogg",
            "nist-multiple");

    @Test
    void everyToleranceIsMet() throws IOException {
        StringBuilder table =
                new StringBuilder("| case | norm | tolerance | true error | estimate | points | seconds |\n");
        table.append("| --- ".repeat(7)).append("|\n");
        for (String name : CASES) {
            Trial trial = Trial.solve(name, "");
            trial.assertHonest();
            table.append(String.format(
                    Locale.ROOT,
                    "| `%s` | %s | %.0e | %.1e | %.1e | %,d | %.2f |\n",
                    name,
                    trial.norm(),
                    trial.tolerance(),
                    trial.error(),
                    trial.estimate(),
                    trial.last().points(),
                    trial.solution().setupSeconds() + trial.solution().solveSeconds()));
        }
        if (System.getProperty("taugrid.update") != null) {
            Path file = Trial.CHECKOUT.resolve("docs/accuracy.md");
            String page = Files.readString(file).replace("\r\n", "\n");
            Files.writeString(
                    file, page.substring(0, page.indexOf(BEGIN)) + BEGIN + table + page.substring(page.indexOf(END)));
        }
    }
}
