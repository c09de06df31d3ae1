package org.taugrid.internal.config;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.taugrid.spi.Plugin;

/**
 * The Guice object graph of one run. Plugins are chosen one after another, so each that brings modules adds a child
 * injector: it sees the services of those before it, and shares their singletons. Starting Guice takes longer than a
 * small solve, so this class is loaded only for a plugin that needs it.
 */
final class Wiring {
    private final Set<Class<?>> installed = new HashSet<>();
    private Injector injector = Guice.createInjector();

    /** Adds a plugin's modules, but none of a class that another plugin has brought already. */
    void install(List<Module> modules) {
        List<Module> fresh = new ArrayList<>();
        for (Module module : modules) {
            if (!installed.contains(module.getClass())) {
                fresh.add(module);
            }
        }
        if (!fresh.isEmpty()) {
            injector = injector.createChildInjector(fresh);
        }
        for (Module module : fresh) {
            installed.add(module.getClass());
        }
    }

    Plugin construct(Class<? extends Plugin> type) {
        return injector.getInstance(type);
    }

    void inject(Plugin plugin) {
        injector.injectMembers(plugin);
    }
}
