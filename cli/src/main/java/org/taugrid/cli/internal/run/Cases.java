package org.taugrid.cli.internal.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.output.Faults;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.problem.InputException;

/** Cases from files, from earlier results and from lists of keys. */
public final class Cases {
    private Cases() {}

    /** Reads a case file, or the settings of a {@code result.json}. */
    public static Case read(Path file, List<String> overrides) throws IOException {
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
            return Case.read(file, overrides);
        }
        List<String> lines = new ArrayList<>(repeating(file));
        if (lines.stream().noneMatch(line -> line.startsWith("title="))) {
            throw new InputException(
                    file.toString(), "this is the result of a matrix; give it to solve-matrix --repeat");
        }
        lines.addAll(overrides);
        return RepeatedData.attach(of(lines, file.toAbsolutePath().resolveSibling("")), file, overrides);
    }

    /**
     * Returns the {@code key=value} lines that repeat the run of a {@code result.json}. The same version is left to make
     * its own choices again: it may have changed them on the way, and the result names only the last.
     */
    public static List<String> repeating(Path file) {
        Json result;
        try {
            result = Json.read(file);
        } catch (IOException e) {
            String cause = Faults.describe(e).lines().findFirst().orElse("");
            throw new InputException(file.toString(), "cannot be read as a result: " + cause);
        }
        Json settings = result.object("settings");
        if (settings.names().isEmpty()) {
            throw new InputException(file.toString(), "this is not the result of one solve: it has no settings");
        }
        List<String> automatic =
                result.text("version").equals(Results.VERSION) ? result.list("automatic", String.class) : List.of();
        return settings.names().stream()
                .filter(key -> !automatic.contains(key) && !settings.text(key).isEmpty())
                .map(key -> key + "=" + settings.text(key))
                .toList();
    }

    /** Returns the case that has these {@code key=value} lines and no others, and its data files in a folder. */
    public static Case of(List<String> lines, Path folder) throws IOException {
        Path blank = Files.createTempFile("taugrid", ".properties");
        try {
            return Case.read(Files.writeString(blank, "title = untitled\n"), lines)
                    .withDataIn(folder);
        } finally {
            Files.delete(blank);
        }
    }

    /** Returns the path and digest of each of a case's data files, by name. */
    public static Json data(Case task) {
        Json data = new Json();
        task.data()
                .forEach((name, file) ->
                        data.put(name, new Json().put("file", file.path()).put("sha256", file.sha256())));
        return data;
    }

    /** Returns all that a run of a case depends on beside its {@link #data}, as {@code key=value} lines. */
    public static List<String> lines(Case task) {
        Map<String, String> keys = new LinkedHashMap<>(task.keys());
        for (String key : task.settings().keys()) {
            keys.put(key, task.settings().text(key).orElseThrow());
        }
        List<String> lines = new ArrayList<>();
        keys.forEach((key, value) -> lines.add(key + "=" + value));
        return List.copyOf(lines);
    }
}
