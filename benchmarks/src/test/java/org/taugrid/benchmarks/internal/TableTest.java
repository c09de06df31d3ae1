package org.taugrid.benchmarks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void ratiosAreTakenWithinRoundsAndLossesShow() {
        Table table = new Table("a");
        table.add("won", "s", 1, 2, "");
        table.add("won", "s", 2, 16, "");
        table.add("won", "s", 3, 12, "");
        table.add("lost", "s", 4, 1, "");
        assertThat(table.markdown()).contains("| 2 s | 12 s | 4 (2–8) |", "| 0.25 (0.25–0.25) |");
    }

    @Test
    void aPageKeepsItsTextAndTheRowsThatWereNotRun() {
        List<String> rows = List.of("a", "b");
        String page = "before\n<!-- measured -->\n<!-- end of measured -->\nafter\n";
        page = Page.rewritten(page, "old machine", "| `b` | kept |\n| `a` | old |\n", rows);
        assertThat(Page.rewritten(page, "machine", "| `a` | new |\n", rows))
                .startsWith("before\n")
                .endsWith("after\n")
                .contains("| `a` | new |\n| `b` | kept |\n")
                .doesNotContain("old");
    }

    @Test
    void figuresAreFoundByPathAmongOtherOutput() throws IOException {
        assertThat(RunFigures.parse("banner\n{\"seconds\": {\"solve\": 2e-1}}\nbye", 1)
                        .get("seconds.solve"))
                .isEqualTo(0.2);
    }
}
