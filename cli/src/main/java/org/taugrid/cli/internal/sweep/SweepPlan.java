package org.taugrid.cli.internal.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.cli.internal.output.Faults;
import org.taugrid.cli.internal.run.Cases;
import org.taugrid.problem.InputException;

/** The runs of a sweep, every one of them validated. The last key varies fastest. */
public final class SweepPlan {
    private static final int LONGEST_NAME = 48;

    private final Case base;
    private final Map<String, List<String>> values;
    private final List<SweepRun> runs = new ArrayList<>();

    /** Plans the sweep of a case; {@code program} is the digest of the code that will run it. */
    public SweepPlan(Case base, TauGrid tauGrid, String program) {
        this.base = base;
        values = base.sweep();
        int count = 1;
        for (Map.Entry<String, List<String>> key : values.entrySet()) {
            if (Set.copyOf(key.getValue()).size() < key.getValue().size()) {
                throw new InputException("sweep." + key.getKey(), "a value is given twice");
            }
            count *= key.getValue().size();
        }
        for (int index = 0; index < count; index++) {
            Map<String, String> varied = new LinkedHashMap<>();
            for (Map.Entry<String, List<String>> key : values.entrySet()) {
                varied.put(key.getKey(), key.getValue().get(position(index, key.getKey())));
            }
            try {
                Case task = with(varied);
                long bytes = tauGrid.solver(task.problem(), task.settings()).bytesNeeded();
                String data = task.data().isEmpty() ? "" : Cases.data(task).compact();
                String fingerprint = Digests.ofText(program + Cases.lines(task) + data);
                runs.add(new SweepRun(index, varied, folder(varied), fingerprint, bytes));
            } catch (InputException e) {
                String label = new SweepRun(index, varied, "", "", 0).label();
                throw new InputException("nothing was run, because of the run with " + label, Faults.describe(e));
            }
        }
    }

    public List<SweepRun> runs() {
        return runs;
    }

    Case base() {
        return base;
    }

    List<String> keys() {
        return List.copyOf(values.keySet());
    }

    Case caseOf(SweepRun run) {
        return with(run.varied());
    }

    /** Returns the index of the run that has a key's previous value and is otherwise the same, or −1. */
    int before(int index, String key) {
        return position(index, key) == 0 ? -1 : index - stride(key);
    }

    private int position(int index, String key) {
        return index / stride(key) % values.getOrDefault(key, List.of()).size();
    }

    private int stride(String key) {
        int stride = 1;
        for (Map.Entry<String, List<String>> other : values.entrySet()) {
            stride = other.getKey().equals(key) ? 1 : stride * other.getValue().size();
        }
        return stride;
    }

    private Case with(Map<String, String> varied) {
        Case task = base;
        for (Map.Entry<String, String> key : varied.entrySet()) {
            task = task.with(key.getKey(), key.getValue());
        }
        return task;
    }

    /** The name follows from the values alone, so a run keeps its folder when the sweep grows. */
    private static String folder(Map<String, String> varied) {
        String name = String.join("_", varied.values()).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9._-]+", "~");
        return "runs/" + Digests.ofText(varied.toString()).substring(0, 8) + "_"
                + name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("\\.+$", "");
    }
}
