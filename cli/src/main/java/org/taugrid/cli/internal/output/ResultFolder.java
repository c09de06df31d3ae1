package org.taugrid.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.taugrid.problem.InputException;

/**
 * A folder that one run holds from before it solves until its files are in place.
 *
 * <p>Files are written aside and moved in together. {@code result.json} leaves first and arrives last, so where it is
 * present the folder is whole. A manifest lists the name and size of each file moved in; no other file is replaced or
 * removed. The lock on the manifest keeps a second run out.
 */
public final class ResultFolder implements AutoCloseable {
    public static final String RESULT = "result.json";
    private static final String MANIFEST = ".taugrid";
    private static final String STAGE = ".taugrid-partial";

    private final Path folder;
    private final boolean created;
    private final FileChannel manifest;
    private final Set<String> entries = new TreeSet<>();

    private ResultFolder(Path folder, boolean created, FileChannel manifest) {
        this.folder = folder;
        this.created = created;
        this.manifest = manifest;
    }

    /** Takes hold of a folder for files of the given names, or says why they could not be written there. */
    public static ResultFolder claim(Path folder, Collection<String> names) {
        boolean created = !Files.exists(folder);
        if (!created && !Files.isDirectory(folder)) {
            throw new InputException(folder.toString(), "this is a file; --out needs a folder");
        }
        try {
            Files.createDirectories(folder);
            FileChannel manifest = FileChannel.open(folder.resolve(MANIFEST), CREATE, READ, WRITE, NOFOLLOW_LINKS);
            if (isHeld(manifest)) {
                manifest.close();
                throw new InputException(folder.toString(), "another run is writing here; choose another --out");
            }
            ResultFolder claimed = new ResultFolder(folder, created, manifest);
            try {
                claimed.prepare(names);
            } catch (IOException | InputException e) {
                claimed.close();
                throw e;
            }
            return claimed;
        } catch (IOException e) {
            throw new InputException(folder.toString(), "cannot write results here: " + Faults.describe(e));
        }
    }

    /** Returns the folder whose files {@link #commit} will move in. */
    public Path stage() {
        return folder.resolve(STAGE);
    }

    public Path stage(String name) {
        return stage().resolve(name);
    }

    /** Replaces the files of an earlier run with those staged. */
    public void commit() throws IOException {
        List<Path> staged = filesIn(stage());
        if (staged.remove(stage(RESULT))) {
            staged.add(stage(RESULT));
        }
        Set<String> fresh = new TreeSet<>();
        for (Path file : staged) {
            Path target = folder.resolve(file.getFileName());
            if (isForeign(target)) {
                Path rescue = Files.move(stage(), folder.resolve("run-" + System.currentTimeMillis()));
                throw new IOException(target + " appeared during the run and was kept; the results are in " + rescue);
            }
            fresh.add(entry(file));
        }
        // Until the last move, the manifest must vouch for the old files and the new.
        Set<String> both = new TreeSet<>(entries);
        both.addAll(fresh);
        List<Path> old = filesIn(folder);
        if (old.remove(folder.resolve(RESULT))) {
            old.add(0, folder.resolve(RESULT));
        }
        for (Path file : old) {
            if (isOurs(file)) {
                Files.delete(file);
            }
        }
        record(both);
        for (Path file : staged) {
            Files.move(file, folder.resolve(file.getFileName()), ATOMIC_MOVE);
        }
        record(fresh);
    }

    /** Lets go, and leaves no trace of a run that committed nothing. */
    @Override
    public void close() throws IOException {
        try (manifest) {
            clearStage();
            if (manifest.size() == 0) {
                Files.deleteIfExists(folder.resolve(MANIFEST));
            }
        }
        if (created && filesIn(folder).isEmpty()) {
            Files.delete(folder);
        }
    }

    private void prepare(Collection<String> names) throws IOException {
        // Read through the locked channel: closing any other handle on the file would drop the lock.
        String listed = new String(Channels.newInputStream(manifest).readAllBytes(), UTF_8);
        entries.addAll(List.of(listed.split("\n")));
        for (String name : names) {
            if (isForeign(folder.resolve(name))) {
                throw new InputException(
                        folder.resolve(name).toString(),
                        "TauGrid did not write this file, or it has been changed since, so it will not be replaced;"
                                + " move it or choose another --out");
            }
        }
        clearStage();
        Files.createDirectory(stage());
    }

    private static boolean isHeld(FileChannel manifest) {
        try {
            return manifest.tryLock() == null;
        } catch (OverlappingFileLockException e) {
            return true;
        } catch (IOException e) {
            // Some cluster file systems have no locks; results must still be writable there.
            return false;
        }
    }

    private boolean isForeign(Path file) throws IOException {
        return Files.exists(file, NOFOLLOW_LINKS) && !isOurs(file);
    }

    private boolean isOurs(Path file) throws IOException {
        return Files.isRegularFile(file, NOFOLLOW_LINKS) && entries.contains(entry(file));
    }

    private static String entry(Path file) throws IOException {
        return file.getFileName() + " " + Files.size(file);
    }

    private void record(Set<String> files) throws IOException {
        entries.clear();
        entries.addAll(files);
        ByteBuffer text = ByteBuffer.wrap((String.join("\n", entries) + "\n").getBytes(UTF_8));
        while (text.hasRemaining()) {
            manifest.write(text, text.position());
        }
        manifest.truncate(text.limit());
    }

    private void clearStage() throws IOException {
        Path stage = stage();
        if (Files.isDirectory(stage, NOFOLLOW_LINKS)) {
            for (Path file : filesIn(stage)) {
                Files.delete(file);
            }
            Files.delete(stage);
        }
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder)) {
            for (Path file : listing) {
                files.add(file);
            }
        }
        return files;
    }
}
