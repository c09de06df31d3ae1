package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.taugrid.cases.Case;
import org.taugrid.settings.Parameter;

/** Runs every case of the gallery, the large ones scaled down. */
class GalleryTest {
    private static final List<String> BUDGETS = List.of("adapt.tolerance", "adapt.max-work", "adapt.lambda");
    private static final int MOST_CELLS = 40_000;

    static List<Path> cases() throws IOException {
        try (Stream<Path> files = Files.walk(Tools.CHECKOUT.resolve("examples/cases"))) {
            return files.filter(file -> file.toString().endsWith(".properties"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void solves(Path file, @TempDir Path out) {
        Case task = Case.read(file);
        List<Object> words = new ArrayList<>(List.of(task.sweep().isEmpty() ? "solve" : "sweep", file, "--out", out));
        for (String override : scaledDown(task)) {
            words.addAll(List.of("--set", override));
        }
        Invocation.of(words.toArray()).exits(0);
        assertThat(task.warnings()).isEmpty();
        assertThat(out.resolve("result.json")).isNotEmptyFile();
    }

    private static List<String> scaledDown(Case task) {
        List<String> overrides = new ArrayList<>();
        Case first = task;
        for (var swept : task.sweep().entrySet()) {
            first = first.with(swept.getKey(), swept.getValue().get(0));
            if (swept.getKey().startsWith("grid.") || swept.getKey().startsWith("adapt.max-")) {
                overrides.add("sweep." + swept.getKey() + "=" + swept.getValue().get(0));
            }
        }
        if (!task.sweep().containsKey("grid.cells")) {
            overrides.add("grid.cells=" + fewerCells(first));
        }
        List<String> budgets =
                BUDGETS.stream().filter(task.settings().keys()::contains).toList();
        boolean adaptive = !budgets.isEmpty() || task.settings().keys().contains("adapt.max-points");
        if (adaptive && !task.sweep().containsKey("adapt.max-points")) {
            budgets.forEach(key -> overrides.add(key + "="));
            overrides.add("adapt.max-points=" + 3 * MOST_CELLS);
        }
        return overrides;
    }

    /** Halves the grid, which keeps cuts on its lines, until it is small. */
    private static String fewerCells(Case task) {
        List<Integer> cells = task.settings()
                .read("grid.cells", Parameter.integers("cells", ""))
                .orElse(List.of(64));
        double power = (double) task.problem().domain().dimension() / cells.size();
        while (Math.pow(cells.stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b), power) > MOST_CELLS) {
            cells = cells.stream().map(n -> Math.max(2, n / 2)).toList();
        }
        return cells.stream().map(Object::toString).collect(Collectors.joining(", "));
    }
}
