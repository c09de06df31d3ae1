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
        Json settings;
        try {
            settings = Json.read(file).object("settings");
        } catch (IOException e) {
            String cause = Faults.describe(e).lines().findFirst().orElse("");
            throw new InputException(file.toString(), "cannot be read as a result: " + cause);
        }
        if (settings.text("title").isEmpty()) {
            throw new InputException(file.toString(), "this is not the result of a solve: it has no case's settings");
        }
        List<String> lines = new ArrayList<>();
        for (String key : settings.names()) {
            if (!settings.text(key).isEmpty()) {
                lines.add(key + "=" + settings.text(key));
            }
        }
        lines.addAll(overrides);
        return of(lines);
    }

    /** Returns the case that has these {@code key=value} lines and no others. */
    public static Case of(List<String> lines) throws IOException {
        Path blank = Files.createTempFile("taugrid", ".properties");
        try {
            return Case.read(Files.writeString(blank, "title = untitled\n"), lines);
        } finally {
            Files.delete(blank);
        }
    }

    /** Returns all that a run of a case depends on, as {@code key=value} lines. */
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
