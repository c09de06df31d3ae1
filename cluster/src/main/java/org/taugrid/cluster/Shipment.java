package org.taugrid.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.taugrid.cases.Case;
import org.taugrid.cases.DataFile;
import org.taugrid.cli.internal.sweep.Digests;

/** Sends the data files of runs to the executors, each once and named by its digest, so that no two names can clash. */
final class Shipment {
    private final Path staging;
    private final Consumer<Path> sender;
    private final Set<String> sent = new HashSet<>();

    /** Takes a folder for the copies that are sent: Spark reads a file anew for each executor, and the user may edit it. */
    Shipment(Path staging, Consumer<Path> sender) {
        this.staging = staging;
        this.sender = sender;
    }

    /** Sends what has not gone yet, and returns the name under which each path of the case has gone. */
    synchronized Map<String, String> send(Case task) throws IOException {
        Map<String, String> names = new LinkedHashMap<>();
        for (DataFile file : task.data().values()) {
            String name = "data-" + file.sha256();
            if (!sent.contains(name)) {
                Path copy = Files.copy(file.location(), staging.resolve(name), StandardCopyOption.REPLACE_EXISTING);
                if (!Digests.ofCode(List.of(copy)).equals(file.sha256())) {
                    throw new IOException(file.path() + " has changed since the sweep began");
                }
                sender.accept(copy);
                sent.add(name);
            }
            names.put(file.path(), name);
        }
        return names;
    }

    /** Lays the files out in a folder as they lie in the case's; {@code arrived} gives the path of one that was sent. */
    static void unpack(Map<String, String> names, UnaryOperator<String> arrived, Path folder) throws IOException {
        for (Map.Entry<String, String> name : names.entrySet()) {
            Path file = folder.resolve(name.getKey());
            Files.createDirectories(file.resolveSibling(""));
            Files.copy(Path.of(arrived.apply(name.getValue())), file);
        }
    }
}
