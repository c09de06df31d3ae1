package org.taugrid.settings;

import java.util.Optional;

/** The values that parameters have in one run. */
public interface Arguments {
    /**
     * Returns a parameter's value, given or default.
     *
     * @throws org.taugrid.problem.InputException if it has none, or a wrong one
     */
    <T> T get(Parameter<T> parameter);

    /** Returns a parameter's value, given or default; empty if it has none or is {@code auto}. */
    <T> Optional<T> find(Parameter<T> parameter);
}
