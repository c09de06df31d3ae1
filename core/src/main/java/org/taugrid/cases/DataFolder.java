package org.taugrid.cases;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;

/**
 * The folder that a case may read data from. The cases made from one case share it, so a sweep reads each file once while
 * memory lasts, and never sees two versions of one. Safe for several threads.
 */
final class DataFolder {
    private final Path folder;
    private final Map<Path, Seen> seen = new HashMap<>();

    private record Seen(String sha256, SoftReference<TableFile> contents) {}

    /** A file, and what it holds. */
    record Found(DataFile file, TableFile contents) {}

    DataFolder(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    /** Reads the file that a key names. */
    synchronized Found read(String name, String origin) {
        String place = origin + ": " + Typography.brief(name);
        Path way = way(name, place);
        Path location = locate(way, place);
        Seen before = seen.get(location);
        TableFile contents = before == null ? null : before.contents.get();
        if (contents == null) {
            contents = TableFile.read(location, place);
            if (before != null && !before.sha256.equals(contents.sha256())) {
                throw new InputException(place, "has changed since the case was first read");
            }
            seen.put(location, new Seen(contents.sha256(), new SoftReference<>(contents)));
        }
        return new Found(new DataFile(way.toString().replace('\\', '/'), location, contents.sha256()), contents);
    }

    private static Path way(String name, String place) {
        Path way;
        try {
            way = Path.of(name.replace('\\', '/')).normalize();
        } catch (InvalidPathException e) {
            throw new InputException(place, "cannot be the name of a file here");
        }
        if (way.getRoot() != null || name.matches("[A-Za-z]:[\\\\/].*")) {
            throw new InputException(
                    place, "give the file's path from the case's folder, which it must lie in or below");
        }
        if (way.startsWith("..")) {
            throw new InputException(place, "lies outside the case's folder; move it there or below");
        }
        return way;
    }

    private Path locate(Path way, String place) {
        try {
            Path location = folder.resolve(way).toRealPath();
            if (!location.startsWith(folder.toRealPath())) {
                throw new InputException(place, "a symbolic link leads out of the case's folder; copy the file there");
            }
            return location;
        } catch (IOException e) {
            throw Encodings.unreadable(place + " in the folder " + folder.normalize(), e);
        }
    }
}
