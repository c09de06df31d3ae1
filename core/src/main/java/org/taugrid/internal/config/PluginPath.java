package org.taugrid.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.text.Keys;
import org.taugrid.problem.InputException;
import org.taugrid.spi.Plugin;

/** Where plugins come from: the class path and the jars that the user adds, and which of them holds what. */
final class PluginPath {
    static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

    /** Stack traces carry this name on the frames of classes from the added jars. */
    static final String LOADER_NAME = "taugrid-plugins";

    private final ClassLoader loader;
    private @Nullable URLClassLoader opened;

    PluginPath(List<Path> jarsOrFolders) {
        ClassLoader parent = classPath();
        if (jarsOrFolders.isEmpty()) {
            loader = parent;
            return;
        }
        Set<Path> places = new LinkedHashSet<>();
        for (Path path : jarsOrFolders) {
            places.addAll(expand(path));
        }
        List<URL> urls = new ArrayList<>();
        for (Path place : places) {
            try {
                urls.add(place.toUri().toURL());
            } catch (MalformedURLException e) {
                throw new InputException(place.toString(), "not a path that classes can be loaded from");
            }
        }
        URLClassLoader added = new URLClassLoader(LOADER_NAME, urls.toArray(new URL[0]), parent);
        opened = added;
        if (added.findResource(SERVICES) == null) {
            close();
            throw new InputException(
                    jarsOrFolders.get(0).toString(), "holds no plugin: a jar lists its plugin classes in " + SERVICES);
        }
        loader = added;
    }

    /** Lets go of the added jars. */
    void close() {
        try {
            if (opened != null) {
                opened.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    ClassLoader loader() {
        return loader;
    }

    /** Returns the jar or folder that a class would be loaded from. */
    String jarOf(String className) {
        URL url = loader.getResource(fileOf(className));
        return url == null ? "an unknown place" : container(url, fileOf(className));
    }

    /** Refuses a class that two of the added jars hold, since the first would win in silence. */
    void requireOneCopy(String className) {
        if (loader instanceof URLClassLoader added && LOADER_NAME.equals(added.getName())) {
            String file = fileOf(className);
            try {
                List<URL> copies = Collections.list(added.findResources(file));
                if (copies.size() > 1) {
                    throw new InputException(
                            container(copies.get(1), file),
                            "the plugin " + className + " is also in " + container(copies.get(0), file)
                                    + "; keep one of the two");
                }
            } catch (IOException e) {
                throw new InputException(jarOf(className), "cannot be read: " + e.getMessage());
            }
        }
    }

    /** A class that a jar lists as a plugin. */
    record Listing(String className, String jar) {}

    /** Returns what the jars list, in the order that {@link java.util.ServiceLoader} takes; it keeps no such record. */
    List<Listing> listings() {
        List<Listing> listings = new ArrayList<>();
        try {
            for (URL url : Collections.list(loader.getResources(SERVICES))) {
                URLConnection connection = url.openConnection();
                connection.setUseCaches(false);
                try (InputStream in = connection.getInputStream()) {
                    for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\R", -1)) {
                        String name = line.replaceFirst("#.*", "").strip();
                        if (!name.isEmpty()) {
                            listings.add(new Listing(name, container(url, SERVICES)));
                        }
                    }
                }
            }
        } catch (IOException e) {
            throw new InputException(SERVICES, "cannot be read: " + e.getMessage());
        }
        return listings;
    }

    /** Returns the thread's loader if it sees this very library, as in a container, and else the library's own. */
    @SuppressWarnings("ReferenceEquality")
    private static ClassLoader classPath() {
        ClassLoader own = Plugin.class.getClassLoader();
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        for (ClassLoader ancestor = context; ancestor != null; ancestor = ancestor.getParent()) {
            if (ancestor == own) {
                return context;
            }
        }
        return own;
    }

    private static List<Path> expand(Path path) {
        if (!Files.exists(path)) {
            throw new InputException(path.toString(), "no such jar or folder of plugins");
        }
        try {
            if (!Files.isDirectory(path)) {
                return List.of(checkedJar(path));
            }
            List<Path> places = new ArrayList<>();
            try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
                for (Path file : files) {
                    String name = Keys.lower(String.valueOf(file.getFileName()));
                    if (name.endsWith(".jar") && !name.startsWith(".")) {
                        places.add(checkedJar(file));
                    }
                }
            }
            Collections.sort(places);
            if (Files.exists(path.resolve(SERVICES))) {
                places.add(path.toRealPath());
            }
            if (places.isEmpty()) {
                throw new InputException(path.toString(), "this folder of plugins holds no jar");
            }
            return places;
        } catch (IOException e) {
            throw new InputException(path.toString(), "cannot be read: " + e);
        }
    }

    /** A class loader passes over a jar that it cannot open without a word. */
    private static Path checkedJar(Path path) {
        try (JarFile jar = new JarFile(path.toFile())) {
            jar.getManifest();
            return path.toRealPath();
        } catch (IOException e) {
            throw new InputException(path.toString(), "not a readable jar (" + e.getMessage() + ")");
        }
    }

    private static String fileOf(String className) {
        return className.replace('.', '/') + ".class";
    }

    private static String container(URL url, String resource) {
        String text = url.toString();
        int inside = text.lastIndexOf("!/");
        boolean inJar = text.startsWith("jar:") && inside > 0;
        String place = inJar ? text.substring("jar:".length(), inside) : text;
        if (!place.startsWith("file:")) {
            return place;
        }
        try {
            Path path = Path.of(new URI(place));
            Path inner = Path.of(resource);
            for (int up = 0; !inJar && up < inner.getNameCount() && path.getParent() != null; up++) {
                path = path.getParent();
            }
            return path.toString();
        } catch (URISyntaxException | IllegalArgumentException e) {
            return place;
        }
    }
}
