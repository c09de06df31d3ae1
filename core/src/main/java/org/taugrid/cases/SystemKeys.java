package org.taugrid.cases;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.taugrid.internal.config.RunSettings;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Nearest;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;

/** The keys that state a system of equations, whose names come from its plugin. */
final class SystemKeys {
    private static final List<String> FAMILIES = List.of("equation", "boundary", "initial", "exact");
    private static final String ANY = "*.";

    private final EquationSystem system;

    SystemKeys(EquationSystem system) {
        this.system = system;
    }

    /** Returns whether it takes the discretization to tell if a key is known. */
    static boolean mayHold(String key) {
        return FAMILIES.contains(Keys.family(key));
    }

    /** Refuses a key of these families that the system does not read. */
    void requireKnown(String key, String origin) {
        List<String> known = new ArrayList<>(List.of(CaseKeys.TYPE.name(), CaseKeys.PART_TYPE.name()));
        known.add(CaseKeys.WHERE.name());
        system.coefficients().forEach(coefficient -> known.add("equation." + coefficient.name()));
        for (String field : system.fields()) {
            known.addAll(List.of(
                    exact(field).name(),
                    initial(field).name(),
                    value(field, false).name(),
                    value(field, true).name()));
        }
        if (mayHold(key) && known.stream().noneMatch(name -> Keys.matches(name, key))) {
            List<String> relatives = known.stream()
                    .filter(name -> Keys.family(name).equals(Keys.family(key)))
                    .map(name -> name.replace("*", "PART"))
                    .toList();
            throw new InputException(
                    origin,
                    "not used by " + system.name() + ", which takes "
                            + (relatives.isEmpty() ? "no such keys" : String.join(", ", relatives))
                            + Nearest.hint(key, relatives));
        }
    }

    List<String> fields() {
        return system.fields();
    }

    /** Reads the coefficients, and records their defaults. */
    Map<String, Expression> coefficients(RunSettings given) {
        Map<String, Expression> values = new LinkedHashMap<>();
        for (Parameter<Expression> coefficient : system.coefficients()) {
            values.put(coefficient.name(), given.require("equation." + coefficient.name(), coefficient));
        }
        return values;
    }

    Parameter<String> type(boolean ofPart) {
        String[] names = system.boundaryTypes().stream()
                .map(EquationSystem.BoundaryType::name)
                .toArray(String[]::new);
        Parameter<String> type = Parameter.choice("boundary." + (ofPart ? ANY : "") + "type", "the type", names);
        return ofPart ? type : type.orElse(names[0]);
    }

    static Parameter<Expression> value(String field, boolean ofPart) {
        return Parameter.expression("boundary." + (ofPart ? ANY : "") + "value." + field, "a boundary value");
    }

    static Parameter<Expression> initial(String field) {
        return Parameter.expression("initial." + field, "a field of the first guess");
    }

    static Parameter<Expression> exact(String field) {
        return Parameter.expression("exact." + field, "a field of the true solution");
    }
}
