package org.taugrid.spi;

import com.google.inject.Module;
import java.util.List;
import java.util.Optional;
import org.taugrid.settings.Arguments;
import org.taugrid.settings.Parameter;

/**
 * A part of the solver that is found at run time and chosen by name.
 *
 * <p>The instance that {@link java.util.ServiceLoader} makes only describes the plugin, so construction should be
 * cheap. Each run makes another, has Guice inject its {@code @Inject} members, and has it {@linkplain #configure
 * configured}. After that it is called from several threads at once and should not change.
 */
public interface Plugin {
    /** Returns the name that a case file chooses it by, in lower case with hyphens. */
    String name();

    /** Returns a line on what it does. */
    String help();

    /** Returns its parameters; parameter {@code p} of the plugin chosen by {@code KEY} is set as {@code KEY.p}. */
    default List<Parameter<?>> parameters() {
        return List.of();
    }

    /** Receives the values of its parameters. */
    default void configure(Arguments arguments) {}

    /** Returns Guice modules that bind the services it has injected. */
    default List<Module> modules() {
        return List.of();
    }

    /** Returns why it cannot serve a problem, if it cannot; the run is then refused before solving. */
    default Optional<String> objection(Demand demand) {
        return Optional.empty();
    }

    /** Returns how well it suits a problem: {@code auto} takes the highest bid, and never one of 0. */
    default int bid(Demand demand) {
        return 0;
    }
}
