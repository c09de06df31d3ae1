package org.taugrid.cases;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.taugrid.problem.InputException;

/** Tells a packed file by its first bytes. */
final class Compression {
    /** The bytes that hold every mark. */
    static final int HEAD = 512;

    private static final int BUFFER = 1 << 16;
    private static final int TAR_MARK = 257;

    /** The marks, in hexadecimal, of the formats that are not read. */
    private static final Map<String, String> OTHERS =
            Map.of("fd377a585a00", "xz", "28b52ffd", "zstd", "504b0304", "zip", "377abcaf271c", "7z");

    private Compression() {}

    /** Returns the contents of a gzip or bzip2 stream, and a plain one as it is. */
    static InputStream unpacked(Path file, byte[] head, InputStream in) throws IOException {
        if (has(head, 0, "1f8b")) {
            return new GZIPInputStream(in, BUFFER);
        }
        if (has(head, 0, "425a68")) {
            return Bzip2.open(new BufferedInputStream(in, BUFFER));
        }
        refuseArchive(file, head);
        return in;
    }

    static void refuseArchive(Path file, byte[] head) {
        OTHERS.forEach((mark, format) -> {
            if (has(head, 0, mark)) {
                throw new InputException(
                        file.toString(), "this is a " + format + " file; unpack it, or use gzip or bzip2");
            }
        });
        if (has(head, TAR_MARK, "7573746172")) {
            throw new InputException(file.toString(), "this is a tar archive; unpack it and give the .mtx file inside");
        }
    }

    private static boolean has(byte[] head, int at, String hex) {
        byte[] mark = HexFormat.of().parseHex(hex);
        return head.length >= at + mark.length && Arrays.equals(head, at, at + mark.length, mark, 0, mark.length);
    }

    /** Apart, so that the library is loaded only for a file that needs it. */
    private static final class Bzip2 {
        static InputStream open(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(in, true);
        }
    }
}
