package org.taugrid.internal.config;

import com.google.inject.Binding;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.spi.Element;
import com.google.inject.spi.ElementSource;
import com.google.inject.spi.Elements;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.PrivateElements;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProvidesMethodBinding;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.taugrid.spi.Plugin;

/**
 * The plugins' part of a run's Guice graph. They are chosen one after another, so each that brings modules adds a child
 * injector: it sees the services of those before it, and shares their singletons.
 */
final class Wiring {
    private final Set<List<Object>> installed = new HashSet<>();
    private Injector injector;

    Wiring() {
        this(Guice.createInjector());
    }

    Wiring(Injector services) {
        injector = services;
    }

    /** Returns the instance of a type that a module binds, if one does. */
    <T> Optional<T> bound(Class<T> type) {
        return Optional.ofNullable(injector.getExistingBinding(Key.get(type)))
                .map(binding -> binding.getProvider().get());
    }

    /** Adds a plugin's modules, less the statements in them that another plugin has brought already. */
    void install(List<Module> modules) {
        List<Element> fresh = Elements.getElements(modules).stream()
                .filter(element -> !installed.contains(identity(element)))
                .toList();
        if (!fresh.isEmpty()) {
            injector = injector.createChildInjector(Elements.getModule(fresh));
        }
        fresh.forEach(element -> installed.add(identity(element)));
    }

    /**
     * Two statements are one if the same code binds the same key to the like. The class of a module tells nothing: all
     * that {@code Modules.combine} makes have one. Unlike bindings of one key are left for Guice to refuse.
     */
    private static List<Object> identity(Element element) {
        List<Object> identity = new ArrayList<>();
        identity.add(
                element.getSource() instanceof ElementSource source
                        ? source.getDeclaringSource()
                        : element.getSource());
        if (element instanceof Binding<?> binding) {
            identity.add(binding.getKey());
        } else if (element instanceof PrivateElements hidden) {
            hidden.getElements().forEach(inner -> identity.add(identity(inner)));
        }
        if (element instanceof LinkedKeyBinding<?> link) {
            identity.add(link.getLinkedKey());
        } else if (element instanceof InstanceBinding<?> given) {
            identity.add(likeness(given.getInstance()));
        } else if (element instanceof ProviderInstanceBinding<?> provided) {
            Object provider = provided.getUserSuppliedProvider();
            Object maker =
                    provider instanceof ProvidesMethodBinding<?> method ? method.getEnclosingInstance() : provider;
            for (Field field : maker.getClass().getDeclaredFields()) {
                identity.add(likeness(valueOf(field, maker)));
            }
        }
        return identity;
    }

    /** A value is like its equals, and an object that has no {@code equals} of its own is like any of its class. */
    private static Object likeness(@Nullable Object value) {
        if (value == null) {
            return Void.class;
        }
        boolean hasEquals = value instanceof Enum<?>
                || value instanceof Class<?>
                || Stream.of(value.getClass().getMethods())
                        .anyMatch(method ->
                                method.getName().equals("equals") && method.getDeclaringClass() != Object.class);
        return hasEquals ? value : value.getClass();
    }

    private static @Nullable Object valueOf(Field field, Object owner) {
        try {
            return Modifier.isFinal(field.getModifiers()) && field.trySetAccessible() ? field.get(owner) : null;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("the field was made accessible", e);
        }
    }

    Plugin construct(Class<? extends Plugin> type) {
        return injector.getInstance(type);
    }

    void inject(Plugin plugin) {
        injector.injectMembers(plugin);
    }
}
