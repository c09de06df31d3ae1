package org.taugrid.benchmarks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.taugrid.benchmarks.internal.Table.Target;

class TableTest {
    @Test
    void ratiosAreTakenWithinRoundsAndLossesShow() {
        Table table = new Table("a");
        table.add("won", "s", Target.faster(3), 1, 2, "");
        table.add("won", "s", Target.faster(3), 2, 16, "");
        table.add("won", "s", Target.faster(3), 3, 12, "");
        table.add("lost", "s", Target.within(2), 3, 1, "");
        assertThat(table.markdown()).contains("| 2 s | 12 s | 4 (2–8) | ≥ 3 | yes |", "| 3 (3–3) | ≤ 2 | **no** |");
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
