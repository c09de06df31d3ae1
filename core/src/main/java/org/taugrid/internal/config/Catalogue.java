package org.taugrid.internal.config;

import com.google.inject.Injector;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.PluginException;

/** Every plugin that was found. Immutable, so runs may share it. */
public final class Catalogue {
    private static final int LONGEST_CHAIN_OF_CAUSES = 20;

    /** A plugin that asks for a coefficient or a cycle is not at fault for what fails in there, such as a lambda. */
    private static final List<String> BEYOND_A_PLUGIN = List.of(
            "org.taugrid.internal.operator.stencil.Coefficient", "org.taugrid.internal.multigrid.amr.Hierarchy");

    private final PluginPath path;
    private final List<Entry> entries;

    /**
     * A plugin as one kind; a class of two kinds has two entries.
     *
     * @param kind the interface's name in lower case, such as {@code smoother}
     * @param jar the path of the jar or folder that it came from
     * @param plugin the instance that only describes it, neither injected nor configured
     */
    public record Entry(
            String kind, String name, String help, String jar, List<Parameter<?>> parameters, Plugin plugin) {}

    private Catalogue(PluginPath path) {
        this.path = path;
        Map<String, Entry> sorted = new TreeMap<>();
        for (Plugin plugin : instances()) {
            for (Entry entry : describe(plugin)) {
                Entry other = sorted.put(entry.kind() + " " + entry.name(), entry);
                if (other != null) {
                    throw new InputException(
                            entry.jar(),
                            plugin.getClass().getName() + " is a " + entry.kind() + " named '" + entry.name()
                                    + "', and so is "
                                    + other.plugin().getClass().getName() + " from " + other.jar()
                                    + "; rename or remove one");
                }
            }
        }
        entries = List.copyOf(sorted.values());
    }

    /**
     * Finds the plugins on the class path and in some jars, folders of jars or folders of classes.
     *
     * @throws InputException if a jar is broken, a class cannot be loaded, or two plugins of a kind share a name
     * @throws PluginException if a plugin throws
     */
    public static Catalogue load(List<Path> jarsOrFolders) {
        PluginPath path = new PluginPath(jarsOrFolders);
        try {
            return new Catalogue(path);
        } catch (RuntimeException e) {
            path.close();
            throw e;
        }
    }

    /** Lets go of the added jars, after which their plugins may fail. */
    public void close() {
        path.close();
    }

    /** Returns the entries, sorted by kind and then by name. */
    public List<Entry> entries() {
        return entries;
    }

    /** Starts the choices of one run. */
    public Plugins forRun(RunSettings settings) {
        return new Plugins(this, settings, null);
    }

    /** Does the same for a run whose plugins are injected with its services. */
    public Plugins forRun(RunSettings settings, Injector services) {
        return new Plugins(this, settings, new Wiring(services));
    }

    /**
     * Blames the innermost plugin code in the stack trace of an exception or its causes. Empty if there is none, or if
     * the exception is no plugin's fault: wrong input, cancellation or a lack of memory.
     */
    public Optional<RuntimeException> blame(Throwable thrown) {
        Optional<RuntimeException> blamed = Optional.empty();
        Throwable cause = thrown;
        for (int n = 0; cause != null && n < LONGEST_CHAIN_OF_CAUSES; n++, cause = cause.getCause()) {
            if (cause instanceof PluginException already) {
                return Optional.of(already);
            }
            if (cause instanceof PluginContractException breach) {
                return Optional.of(blame(breach.culprit, breach));
            }
            if (isBlameless(cause)) {
                return Optional.empty();
            }
            if (blamed.isEmpty()) {
                blamed = blameFrames(cause);
            }
        }
        return blamed;
    }

    private Optional<RuntimeException> blameFrames(Throwable thrown) {
        List<StackTraceElement> frames = Stream.of(thrown.getStackTrace())
                .takeWhile(frame -> BEYOND_A_PLUGIN.stream().noneMatch(frame.getClassName()::startsWith))
                .toList();
        for (StackTraceElement frame : frames) {
            String name = frame.getClassName();
            for (Entry entry : entries) {
                String plugin = entry.plugin().getClass().getName();
                if (name.equals(plugin) || name.startsWith(plugin + "$")) {
                    return Optional.of(new PluginException(plugin, entry.jar(), thrown));
                }
            }
        }
        // A plugin may hand the engine an object of another class of its jar.
        for (StackTraceElement frame : frames) {
            if (PluginPath.LOADER_NAME.equals(frame.getClassLoaderName()) || isInherited(frame.getClassName())) {
                return Optional.of(new PluginException(frame.getClassName(), path.jarOf(frame.getClassName()), thrown));
            }
        }
        return Optional.empty();
    }

    /** Returns whether a class is a superclass of a plugin, or nested in one. */
    private boolean isInherited(String className) {
        for (Entry entry : entries) {
            for (Class<?> type = entry.plugin().getClass(); type != null; type = type.getSuperclass()) {
                if (Plugin.class.isAssignableFrom(type) && (className + "$").startsWith(type.getName() + "$")) {
                    return true;
                }
            }
        }
        return false;
    }

    RuntimeException blame(Class<?> plugin, Throwable thrown) {
        if (thrown instanceof RuntimeException unchanged
                && (isBlameless(thrown) || thrown instanceof PluginException)) {
            return unchanged;
        }
        return new PluginException(plugin.getName(), path.jarOf(plugin.getName()), thrown);
    }

    static String kindName(Class<?> kind) {
        return Keys.lower(kind.getSimpleName());
    }

    private static boolean isBlameless(Throwable thrown) {
        return thrown instanceof InputException
                || thrown instanceof CancellationException
                || thrown instanceof OutOfMemoryError;
    }

    private List<Plugin> instances() {
        List<Plugin> plugins = new ArrayList<>();
        try {
            for (Plugin plugin : ServiceLoader.load(Plugin.class, path.loader())) {
                plugins.add(plugin);
            }
        } catch (ServiceConfigurationError | LinkageError | SecurityException failure) {
            throw explain(failure);
        }
        return plugins;
    }

    /** The service loader does not say which jar was at fault, so its steps are retraced. */
    private RuntimeException explain(Throwable failure) {
        for (PluginPath.Listing listing : path.listings()) {
            String cause;
            try {
                Class<?> type = Class.forName(listing.className(), false, path.loader());
                if (Plugin.class.isAssignableFrom(type)) {
                    type.getConstructor().newInstance();
                    continue;
                }
                cause = "does not implement " + Plugin.class.getName();
            } catch (ClassNotFoundException e) {
                cause = "is listed in " + PluginPath.SERVICES + ", but there is no such class";
            } catch (InvocationTargetException e) {
                return new PluginException(listing.className(), listing.jar(), innermost(failure));
            } catch (ReflectiveOperationException e) {
                cause = "must be a public class with a public constructor that takes nothing";
            } catch (LinkageError | SecurityException e) {
                // A class whose initializer has failed does not fail in the same way twice.
                Throwable first = innermost(failure);
                if (first instanceof ClassNotFoundException) {
                    cause = "needs the class " + first.getMessage() + "; add the jar that holds it to the plugins";
                } else if (first instanceof LinkageError || first instanceof SecurityException) {
                    cause = "cannot be loaded: " + first;
                } else {
                    return new PluginException(listing.className(), listing.jar(), first);
                }
            }
            return new InputException(listing.jar(), "the plugin " + listing.className() + " " + cause);
        }
        return new InputException(PluginPath.SERVICES, "the plugins cannot be loaded: " + failure.getMessage());
    }

    private static Throwable innermost(Throwable thrown) {
        Throwable inner = thrown;
        while (inner instanceof Error && inner.getCause() != null) {
            inner = inner.getCause();
        }
        return inner;
    }

    List<Entry> describe(Plugin plugin) {
        String className = plugin.getClass().getName();
        path.requireOneCopy(className);
        String jar = path.jarOf(className);
        Set<String> kinds = new LinkedHashSet<>();
        collectKinds(plugin.getClass(), kinds);
        if (kinds.isEmpty()) {
            throw new InputException(
                    jar, "the plugin " + className + " is of no kind: implement a subtype of Plugin, such as Smoother");
        }
        List<Entry> described = new ArrayList<>();
        try {
            String name = Keys.lower(plugin.name());
            if (name.isBlank() || !name.equals(Typography.plain(name)) || Plugins.isReserved(name)) {
                throw new InputException(jar, "the plugin " + className + " cannot be named " + Typography.quote(name));
            }
            for (String kind : kinds) {
                described.add(
                        new Entry(kind, name, plugin.help().strip(), jar, List.copyOf(plugin.parameters()), plugin));
            }
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            throw blame(plugin.getClass(), e);
        }
        return described;
    }

    /** A kind is an interface beside {@link Plugin} that extends it directly. */
    private static void collectKinds(Class<?> type, Set<String> kinds) {
        for (Class<?> parent : type.getInterfaces()) {
            if (parent != Plugin.class) {
                collectKinds(parent, kinds);
            } else if (type.isInterface() && type.getPackageName().equals(Plugin.class.getPackageName())) {
                kinds.add(kindName(type));
            }
        }
        Class<?> parent = type.getSuperclass();
        if (parent != null) {
            collectKinds(parent, kinds);
        }
    }
}
