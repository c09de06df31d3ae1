package org.taugrid.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.taugrid.internal.formula.TableLookup;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.internal.text.Keys;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;

/** The tables that the {@code data} keys of a case name, each laid over its box. */
final class CaseData {
    private final Settings entries;
    private final Map<String, Expression> tables = new LinkedHashMap<>();
    private final Map<String, DataFile> files = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    CaseData(Settings given, DataFolder folder) {
        // A box is in numbers alone, and the fields are not known yet.
        entries = given.withFields(List.of());
        for (String name : Keys.namesUnder(Keys.DATA, entries.keys())) {
            String key = Keys.DATA + name;
            String origin = entries.origin(key);
            String file = entries.text(key).orElseThrow(() -> withoutFile(name));
            DataFolder.Found found = folder.read(file, origin);
            Tabulation table = found.contents().entries();
            if (table.dimension() == 3 && !isGiven(CaseKeys.ENDS.get(2))) {
                throw new InputException(origin, "is a 3D array, but the problem is 2D; domain.z makes it 3D");
            }
            boolean linear = entries.read(key(CaseKeys.INTERPOLATION, name), CaseKeys.INTERPOLATION)
                    .equals(Optional.of("linear"));
            tables.put(name, new TableLookup(table, box(name, table.dimension()), linear, origin));
            files.put(name, found.file());
            found.contents().doubts().forEach(doubt -> warnings.add(origin + ": " + file + ": " + doubt));
        }
    }

    /** Returns settings whose formulas may name the tables. */
    Settings addTo(Settings settings) {
        Settings more = settings;
        for (Map.Entry<String, Expression> table : tables.entrySet()) {
            more = more.withFunction(table.getKey(), table.getValue());
        }
        return more;
    }

    Map<String, Expression> tables() {
        return Collections.unmodifiableMap(tables);
    }

    Map<String, DataFile> files() {
        return Collections.unmodifiableMap(files);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    private InputException withoutFile(String name) {
        String box = key(CaseKeys.DATA_BOX, name);
        String given = entries.text(box).isPresent() ? box : key(CaseKeys.INTERPOLATION, name);
        return new InputException(entries.origin(given), "needs " + Keys.DATA + name + " too");
    }

    private double[] box(String name, int dimension) {
        String key = key(CaseKeys.DATA_BOX, name);
        List<Double> ends = new ArrayList<>();
        if (entries.text(key).isPresent()) {
            ends.addAll(ends(key, CaseKeys.DATA_BOX, dimension));
        } else if (CaseKeys.MAP.stream().anyMatch(this::isGiven)) {
            throw new InputException(
                    entries.origin(Keys.DATA + name),
                    "needs " + key + ", since a body-fitted domain has no box in x and y");
        } else {
            CaseKeys.ENDS.subList(0, dimension).forEach(axis -> ends.addAll(ends(axis.name(), axis, 1)));
        }
        return ends.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private List<Double> ends(String key, Parameter<List<Double>> parameter, int axes) {
        List<Double> ends = entries.read(key, parameter).orElseThrow();
        if (ends.size() != 2 * axes) {
            String meaning = axes == 1 ? "from, to" : "xmin, xmax, ymin, ymax" + (axes == 3 ? ", zmin, zmax" : "");
            throw new InputException(
                    entries.origin(key),
                    "takes " + 2 * axes + " numbers with commas between (" + meaning + "), not " + ends.size());
        }
        for (int n = 0; n < ends.size(); n += 2) {
            double length = ends.get(n + 1) - ends.get(n);
            if (!(length > 0 && Double.isFinite(length))) {
                throw new InputException(
                        entries.origin(key),
                        "along each axis, give two different ends a finite way apart, the lower first");
            }
        }
        return ends;
    }

    private boolean isGiven(Parameter<?> parameter) {
        return entries.text(parameter.name()).isPresent();
    }

    private static String key(Parameter<?> parameter, String name) {
        return parameter.name().replace("*", name);
    }
}
