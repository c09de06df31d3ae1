package org.taugrid.cli.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** SHA-256, by which a sweep knows whether a stored result is still the answer. */
public final class Digests {
    private Digests() {}

    static String ofText(String text) {
        return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
    }

    /** Digests the contents of jars and of folders of classes, wherever they lie. */
    public static String ofCode(List<Path> places) throws IOException {
        MessageDigest digest = sha256();
        try (OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            for (Path place : places) {
                try (Stream<Path> walk = Files.walk(place, FileVisitOption.FOLLOW_LINKS)) {
                    for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
                        try (InputStream in = Files.newInputStream(file)) {
                            in.transferTo(sink);
                        }
                    }
                }
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }
}
