package org.taugrid.cli.internal.sweep;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.taugrid.TauGrid;
import org.taugrid.internal.config.Catalogue;

/** Finds the jars and folders of classes that decide a run's result. */
public final class Code {
    private Code() {}

    /** Returns those of the program, of every plugin found, and of what was given beside the plugins. */
    public static List<Path> all(List<Path> pluginPaths) throws IOException {
        Set<Path> places = new LinkedHashSet<>(List.of(placeOf(TauGrid.class), placeOf(Code.class)));
        for (Catalogue.Entry entry : Catalogue.load(List.of()).entries()) {
            places.add(placeOf(entry.plugin().getClass()));
        }
        // In a distribution, the other modules and the libraries lie beside the engine.
        Path engine = placeOf(TauGrid.class);
        if (Files.isRegularFile(engine) && Files.exists(engine.resolveSibling("taugrid.jar"))) {
            places.addAll(jarsIn(engine.resolveSibling("")));
        }
        places.addAll(ofPlugins(pluginPaths));
        return List.copyOf(places);
    }

    /** Returns what the paths given to {@code --plugins} stand for. */
    public static List<Path> ofPlugins(List<Path> pluginPaths) throws IOException {
        Set<Path> places = new LinkedHashSet<>();
        for (Path path : pluginPaths) {
            if (Files.isDirectory(path)) {
                places.addAll(jarsIn(path));
            }
            if (!Files.isDirectory(path) || Files.isDirectory(path.resolve("META-INF/services"))) {
                places.add(path.toRealPath());
            }
        }
        return List.copyOf(places);
    }

    private static List<Path> jarsIn(Path folder) throws IOException {
        List<Path> jars = new ArrayList<>();
        try (Stream<Path> listing = Files.list(folder)) {
            for (Path file : listing.sorted().toList()) {
                String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
                if (name.endsWith(".jar") && !name.startsWith(".")) {
                    jars.add(file.toRealPath());
                }
            }
        }
        return jars;
    }

    private static Path placeOf(Class<?> type) throws IOException {
        try {
            return Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toRealPath();
        } catch (URISyntaxException e) {
            throw new IOException("cannot find the jar of " + type.getName(), e);
        }
    }
}
