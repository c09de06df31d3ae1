package org.taugrid.cluster;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import org.apache.spark.SparkFiles;
import org.jspecify.annotations.Nullable;

/**
 * A file on its way to the driver. It goes to disk as it is deserialized, so the driver's heap holds only the few
 * replies that Spark is reading, however many wait to be collected.
 */
final class Parcel implements Serializable {
    private static final long serialVersionUID = 1L;

    private final transient byte[] contents;
    private transient @Nullable Path arrived;

    Parcel(byte[] contents) {
        this.contents = contents;
    }

    void moveTo(Path file) throws IOException {
        Files.move(Objects.requireNonNull(arrived, "the parcel has not been sent"), file);
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.write(contents);
    }

    /** Spark deletes its folder at the end, with any parcel that a repeated task has sent in vain. */
    private void readObject(ObjectInputStream in) throws IOException {
        arrived = Path.of(SparkFiles.getRootDirectory(), "parcel-" + UUID.randomUUID());
        Files.copy(in, arrived);
    }
}
