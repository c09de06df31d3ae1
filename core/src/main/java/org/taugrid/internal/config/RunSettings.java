package org.taugrid.internal.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.taugrid.internal.text.Keys;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;
import org.taugrid.settings.Settings;

/** The settings of one run, with a record of each value as it was used. Safe for several threads. */
public final class RunSettings implements Arguments {
    static final String AUTO = "auto";

    private volatile Settings given;
    private final Map<String, String> used = new TreeMap<>();
    private final Map<String, String> chosen = new TreeMap<>();

    /** Starts a run's record. */
    public RunSettings(Settings given) {
        this.given = given;
    }

    @Override
    public <T> T get(Parameter<T> parameter) {
        return require(parameter.name(), parameter);
    }

    @Override
    public <T> Optional<T> find(Parameter<T> parameter) {
        return read(parameter.name(), parameter);
    }

    /** Returns the value of a parameter whose {@code *} stands for a name that the user coined. */
    public <T> Optional<T> find(Parameter<T> starred, String name) {
        return read(starred.name().replace("*", name), starred);
    }

    /** Returns the names that the user coined under a prefix such as {@code patch}, in the order given. */
    public List<String> names(String prefix) {
        return Keys.namesUnder(prefix, given.keys());
    }

    /** Returns whether the user gave a key any value, {@code auto} included. */
    public boolean isGiven(String key) {
        return given.text(key).isPresent();
    }

    /** Returns whether the user gave a key a value other than {@code auto}. */
    public boolean isChosen(String key) {
        return given.text(key).filter(text -> !text.equalsIgnoreCase(AUTO)).isPresent();
    }

    /** Returns file, line and key, or just the key. */
    public String origin(String key) {
        return given.origin(key);
    }

    /** Returns the exception that blames a key. */
    public InputException refusal(String key, String cause) {
        return new InputException(origin(key), cause);
    }

    /** Records what was chosen for a key, in place of what was read or chosen before. */
    public synchronized void resolve(String key, String text) {
        chosen.put(Keys.canonical(key), text);
    }

    /** Returns every key as it was used, with defaults, choices and named formulas: enough to repeat the run. */
    public synchronized Map<String, String> resolved() {
        Map<String, String> values = new TreeMap<>(used);
        values.putAll(chosen);
        // The given keys keep their order, which may matter among the names that the user coined.
        Map<String, String> all = new LinkedHashMap<>();
        for (String key : given.keys()) {
            all.put(key, given.text(key).orElseThrow());
        }
        all.putAll(values);
        return Collections.unmodifiableMap(all);
    }

    /**
     * Refuses the first key that is unknown or has a wrong value, and records the defaults of the others.
     *
     * @param pluginKeys the keys that choose plugins; their values and parameters are left to {@link Plugins}
     */
    public void validate(List<Parameter<?>> declared, Collection<String> pluginKeys) {
        List<String> known = new ArrayList<>(pluginKeys);
        for (Parameter<?> parameter : declared) {
            known.add(parameter.name());
        }
        for (String key : given.keys()) {
            Optional<Parameter<?>> parameter = declaration(key, declared);
            if (parameter.isPresent()) {
                read(key, parameter.get());
            } else if (!key.startsWith(Keys.LET) && !belongsToPlugin(key, pluginKeys)) {
                throw refusal(key, Keys.unknown(key, known));
            }
        }
        for (Parameter<?> parameter : declared) {
            if (parameter.name().indexOf('*') < 0) {
                find(parameter);
            }
        }
    }

    /** Sets a key as the user might have. */
    void give(String key, String text) {
        given = given.with(key, text);
    }

    Settings given() {
        return given;
    }

    /** Returns the value, given or default, of a parameter that is set under another key than its name. */
    public <T> T require(String key, Parameter<T> parameter) {
        Optional<T> value = read(key, parameter);
        if (value.isEmpty()) {
            throw refusal(key, "needs a value (" + parameter.typeText() + "): " + parameter.help());
        }
        return value.get();
    }

    synchronized <T> Optional<T> read(String key, Parameter<T> parameter) {
        Optional<T> value = given.read(key, parameter);
        String text = value.isPresent() ? parameter.format(value.get()) : isGiven(key) ? AUTO : parameter.defaultText();
        if (!text.isEmpty()) {
            used.put(Keys.canonical(key), text);
        }
        return value;
    }

    /** Takes a key off the record, when the plugin that it belonged to is replaced. */
    synchronized void forget(String key) {
        used.remove(Keys.canonical(key));
        chosen.remove(Keys.canonical(key));
    }

    static Optional<Parameter<?>> declaration(String key, List<Parameter<?>> declared) {
        for (Parameter<?> parameter : declared) {
            if (Keys.matches(parameter.name(), key)) {
                return Optional.of(parameter);
            }
        }
        return Optional.empty();
    }

    private static boolean belongsToPlugin(String key, Collection<String> pluginKeys) {
        for (String pluginKey : pluginKeys) {
            if (key.equals(pluginKey) || key.startsWith(pluginKey + ".")) {
                return true;
            }
        }
        return false;
    }

    /** Returns the user's value, or else records and returns an automatic one. */
    public <T> T orAuto(Parameter<T> key, T automatic) {
        Optional<T> given = find(key);
        if (given.isEmpty()) {
            resolve(key.name(), key.format(automatic));
        }
        return given.orElse(automatic);
    }
}
