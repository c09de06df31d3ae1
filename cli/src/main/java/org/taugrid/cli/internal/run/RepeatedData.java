package org.taugrid.cli.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.taugrid.cases.Case;
import org.taugrid.cases.DataFile;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.internal.text.Keys;
import org.taugrid.problem.InputException;

/** Finds the data files of a run that is repeated from its result, which names no folder. */
final class RepeatedData {
    private RepeatedData() {}

    /** Returns the case with the files beside the result or else in the current folder, if they are those of the run. */
    static Case attach(Case beside, Path result, List<String> overrides) throws IOException {
        Json stored = Json.read(result).object("data");
        if (stored.names().isEmpty()
                && overrides.stream().noneMatch(line -> keyOf(line).contains(Keys.DATA))) {
            return beside;
        }
        String faults = "";
        for (Case task : List.of(beside, beside.withDataIn(Path.of("")))) {
            try {
                task.data().forEach((name, file) -> requireSame(name, file, stored, overrides));
                return task;
            } catch (InputException e) {
                faults += System.lineSeparator() + "  " + e.getMessage();
            }
        }
        throw new InputException(
                result.toString(),
                "its data files must lie beside it or in the current folder; repeat it from the case's folder"
                        + faults);
    }

    private static void requireSame(String name, DataFile file, Json stored, List<String> overrides) {
        String key = Keys.DATA + name;
        boolean replaced = overrides.stream().anyMatch(line -> keyOf(line).equals(key));
        if (!replaced && !file.sha256().equals(stored.object(name).text("sha256"))) {
            throw new InputException(
                    key,
                    file.location() + " has changed since that run; to use it as it is, give --set " + key + "="
                            + file.path());
        }
    }

    private static String keyOf(String override) {
        return Keys.canonical(override.split("=", 2)[0]);
    }
}
