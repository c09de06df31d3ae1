package org.taugrid.cases;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.internal.text.Keys;
import org.taugrid.problem.InputException;

/**
 * What a file of data holds. Its first bytes tell its format.
 *
 * @param sha256 the digest of the very bytes that were read
 * @param doubts what may have been misread
 */
record TableFile(Tabulation entries, String sha256, List<String> doubts) {
    private static final int HEAD = 8;

    /** Reads a file that messages call {@code place}. */
    static TableFile read(Path file, String place) {
        byte[] bytes = bytes(file, place);
        String head = new String(bytes, 0, Math.min(HEAD, bytes.length), StandardCharsets.ISO_8859_1);
        String name = Keys.lower(String.valueOf(file.getFileName()));
        List<String> doubts = new ArrayList<>();
        Tabulation entries;
        if (head.startsWith(PngPicture.SIGNATURE)) {
            entries = PngPicture.read(bytes, place);
        } else if (head.startsWith(NpyArray.SIGNATURE)) {
            entries = NpyArray.read(bytes, place);
        } else if (head.startsWith("PK\3\4") || head.startsWith("\320\317\21\340")) {
            throw new InputException(place, "a workbook or an archive; save one sheet as CSV, or one array as .npy");
        } else if (name.endsWith(".png") || name.endsWith(".npy")) {
            throw new InputException(
                    place, "not " + (name.endsWith(".png") ? "a PNG picture" : "a NumPy array") + ", despite its name");
        } else {
            entries = CsvTable.read(bytes, place, doubts);
        }
        return new TableFile(entries, Hashing.sha256().hashBytes(bytes).toString(), List.copyOf(doubts));
    }

    private static byte[] bytes(Path file, String place) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new InputException(
                        place, Files.isDirectory(file) ? "is a folder, not a file" : "not a plain file");
            }
            requireSmall(Files.size(file), place);
            try (InputStream in = Files.newInputStream(file)) {
                byte[] bytes = in.readNBytes(TableLimits.MAX_BYTES + 1);
                requireSmall(bytes.length, place);
                return bytes;
            }
        } catch (IOException e) {
            throw Encodings.unreadable(place, e);
        }
    }

    private static void requireSmall(long bytes, String place) {
        if (bytes > TableLimits.MAX_BYTES) {
            throw new InputException(place, "a file of data may hold at most 256 MiB");
        }
    }
}
