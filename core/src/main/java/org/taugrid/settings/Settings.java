package org.taugrid.settings;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.formula.Scope;
import org.taugrid.internal.formula.Scope.Definition;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;

/**
 * Keys and their values, as a case file gives them. Keys ignore letter case, but for the names that the user coins. A
 * key {@code let.NAME} names a formula for use in the other values. Keys and values are judged when a run starts.
 * Immutable.
 *
 * <pre>{@code
 * Settings.empty().with("grid.cells", 256).with("smoother", "red-black")
 * }</pre>
 */
public final class Settings {
    private final Map<String, Definition> entries;
    private final List<String> fields;
    private final Map<String, Expression> functions;
    private volatile @Nullable Scope scope;

    private Settings(Map<String, Definition> entries, List<String> fields, Map<String, Expression> functions) {
        this.fields = fields;
        this.functions = functions;
        this.entries = Collections.unmodifiableMap(entries);
    }

    /** Returns the settings that leave everything to the defaults. */
    public static Settings empty() {
        return new Settings(Map.of(), List.of("u"), Map.of());
    }

    /** Returns these settings with a key set; empty text removes it. */
    public Settings with(String key, String text) {
        return with(key, text, Keys.canonical(key));
    }

    /** Returns these settings with a key set to a number. */
    public Settings with(String key, double value) {
        if (!Double.isFinite(value)) {
            throw new InputException(key, "must be finite, not " + value);
        }
        return with(key, Typography.number(value));
    }

    /**
     * Returns these settings with a key set; empty text removes it.
     *
     * @param origin what messages call this entry, such as {@code poisson.properties:7: grid.cells}
     */
    public Settings with(String key, String text, String origin) {
        Map<String, Definition> changed = new LinkedHashMap<>(entries);
        if (text.isBlank()) {
            changed.remove(Keys.canonical(key));
        } else {
            changed.put(Keys.canonical(key), new Definition(text.strip(), origin));
        }
        return new Settings(changed, fields, functions);
    }

    /** Returns these settings with other fields than u for their formulas to name. */
    public Settings withFields(List<String> names) {
        return new Settings(entries, List.copyOf(names), functions);
    }

    /** Returns these settings with a name that their formulas may use for a table's function or a formula of position. */
    public Settings withFunction(String name, Expression function) {
        Map<String, Expression> more = new LinkedHashMap<>(functions);
        more.put(name, function);
        return new Settings(entries, fields, more);
    }

    /** Returns these settings without a key. */
    public Settings without(String key) {
        return with(key, "");
    }

    /** Returns the keys, in the order first given. */
    public Set<String> keys() {
        return entries.keySet();
    }

    /** Returns the text given for a key. */
    public Optional<String> text(String key) {
        Definition entry = entries.get(Keys.canonical(key));
        return entry == null ? Optional.empty() : Optional.of(entry.text());
    }

    /** Returns where a key was given, for messages; the key itself if that is not known. */
    public String origin(String key) {
        Definition entry = entries.get(Keys.canonical(key));
        return entry == null ? key : entry.origin();
    }

    /**
     * Reads a key as a parameter declares. The result is the default if the key is absent, and empty if there is no
     * default or the value is {@code auto}.
     *
     * @throws InputException if the value does not fit the declaration
     */
    public <T> Optional<T> read(String key, Parameter<T> parameter) {
        Definition entry = entries.get(Keys.canonical(key));
        return entry == null ? parameter.fallback() : parameter.parse(entry.text(), scope(), entry.origin());
    }

    @Override
    public String toString() {
        StringBuilder lines = new StringBuilder();
        for (Map.Entry<String, Definition> entry : entries.entrySet()) {
            lines.append(entry.getKey())
                    .append(" = ")
                    .append(entry.getValue().text())
                    .append('\n');
        }
        return lines.toString();
    }

    private Scope scope() {
        Scope known = scope;
        if (known == null) {
            known = Scope.ofKeys(fields, entries, functions);
            scope = known;
        }
        return known;
    }
}
