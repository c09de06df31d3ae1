package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.settings.Parameter;

/**
 * Runs every case of the gallery, scaled down. A case that needs other keys to be solved small gives them in a comment:
 * {@code # For a quick look: --set grid.cells=128 --set let.eps=0.01}.
 */
class GalleryTest {
    private static final List<String> BUDGETS =
            List.of("adapt.tolerance", "adapt.relative-tolerance", "adapt.max-work", "adapt.lambda");
    private static final Pattern QUICK_LOOK = Pattern.compile("(?m)^# For a quick look:(.*)$");
    private static final int MOST_CELLS = 4096;
    private static final int MOST_POINTS = 15_000;

    static List<Path> cases() throws IOException {
        try (Stream<Path> files = Files.walk(Tools.CHECKOUT.resolve("examples/cases"))) {
            return files.filter(file -> file.toString().endsWith(".properties"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void solves(Path file, @TempDir Path out) throws IOException {
        Case task = Case.read(file);
        assertThat(task.warnings()).isEmpty();
        List<String> overrides = scaledDown(task);
        QUICK_LOOK
                .matcher(Files.readString(file))
                .results()
                .flatMap(line -> Stream.of(line.group(1).split("--set ")).skip(1))
                .forEach(override -> overrides.add(override.strip().replace("'", "")));
        requireValidSweep(task, Case.read(file, overrides));

        List<Object> words = new ArrayList<>(List.of(task.sweep().isEmpty() ? "solve" : "sweep", file, "--out", out));
        overrides.forEach(override -> words.addAll(List.of("--set", override)));
        Invocation.of(words.toArray()).exits(0);
        assertThat(out.resolve("result.json")).isNotEmptyFile();
    }

    /** The values of a sweep that are not run are still checked. */
    private static void requireValidSweep(Case whole, Case small) {
        whole.sweep().forEach((key, values) -> {
            for (String value : key.equals("grid.cells") ? List.<String>of() : values) {
                Case run = firstRun(small).with(key, value);
                TauGrid.withPlugins(List.of()).solver(run.problem(), run.settings());
            }
        });
    }

    private static Case firstRun(Case task) {
        Case first = task;
        for (var swept : task.sweep().entrySet()) {
            first = first.with(swept.getKey(), swept.getValue().get(0));
        }
        return first;
    }

    private static List<String> scaledDown(Case task) {
        Case first = firstRun(task);
        Map<String, String> small = new LinkedHashMap<>();
        small.put("grid.cells", fewerCells(first));
        for (String key : first.settings().keys()) {
            if (BUDGETS.contains(key) || key.equals("adapt.max-points")) {
                small.put(key, "");
                small.put("adapt.max-points", "" + MOST_POINTS);
            }
        }
        List<String> overrides = new ArrayList<>();
        task.sweep().forEach((key, values) -> {
            String value = small.containsKey(key) ? small.remove(key) : values.get(0);
            overrides.add("sweep." + key + "=" + value);
        });
        small.forEach((key, value) -> overrides.add(key + "=" + value));
        // A sweep over tolerances alone stays a sweep.
        if (!task.sweep().isEmpty()) {
            overrides.add("sweep.title=small");
        }
        return overrides;
    }

    /** Halves the grid, which keeps cuts on its lines, until it is small. */
    private static String fewerCells(Case task) {
        List<Integer> cells = task.settings()
                .read("grid.cells", Parameter.integers("cells", ""))
                .orElse(List.of(64));
        double power = (double) task.problem().domain().dimension() / cells.size();
        int most = MOST_CELLS / task.problem().fields().size();
        while (Math.pow(cells.stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b), power) > most) {
            cells = cells.stream().map(n -> Math.max(2, n / 2)).toList();
        }
        return cells.stream().map(Object::toString).collect(Collectors.joining(", "));
    }
}
