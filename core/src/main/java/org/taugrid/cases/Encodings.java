package org.taugrid.cases;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.taugrid.problem.InputException;

/** What the readers of text files share: opening a file, and telling its encoding from its first bytes. */
final class Encodings {
    /** How many bytes {@link #detect} looks at. */
    static final int HEAD = 4;

    private Encodings() {}

    static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new InputException(file.toString(), "is a folder, not a file");
        }
        return Files.newInputStream(file);
    }

    static InputException unreadable(Path file, IOException e) {
        return unreadable(file.toString(), e);
    }

    static InputException unreadable(String place, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException ? "no permission to read it" : "cannot be read: " + e.getMessage();
        return new InputException(place, cause);
    }

    /** Returns the encoding that a byte-order mark shows, or the zero bytes of a first ASCII letter; else UTF-8. */
    static Charset detect(byte[] head) {
        if (head.length < HEAD) {
            return StandardCharsets.UTF_8;
        }
        if (head[0] == 0 && head[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (head[2] == 0 && head[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head[0] == 0 || (head[0] == (byte) 0xFE && head[1] == (byte) 0xFF)) {
            return StandardCharsets.UTF_16BE;
        }
        if (head[1] == 0 || (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
