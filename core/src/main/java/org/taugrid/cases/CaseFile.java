package org.taugrid.cases;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.configuration2.PropertiesConfiguration;
import org.jspecify.annotations.Nullable;
import org.taugrid.internal.text.Keys;
import org.taugrid.internal.text.Typography;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Settings;

/**
 * Reads the entries of a case file. Only the line reader of Commons Configuration is used, never a configuration, so
 * nothing is interpolated or included. It is taught trailing comments, and to leave the backslashes of a path alone.
 */
final class CaseFile extends PropertiesConfiguration.PropertiesReader {
    static final int MAX_BYTES = 1 << 20;
    static final int MAX_KEYS = 2000;

    private final Path file;

    /** The line on which the current entry starts. */
    private int firstLine;

    private CaseFile(Path file, String text) {
        super(new StringReader(text));
        this.file = file;
    }

    /** Returns the file's entries with their origins, and adds what is doubtful about the file to the warnings. */
    static Settings entries(Path file, List<String> warnings) {
        try (InputStream in = Encodings.open(file);
                CaseFile reader = new CaseFile(file, decode(file, in.readNBytes(MAX_BYTES + 1), warnings))) {
            return reader.readAll();
        } catch (IOException e) {
            throw Encodings.unreadable(file, e);
        }
    }

    private static String decode(Path file, byte[] bytes, List<String> warnings) {
        if (bytes.length > MAX_BYTES) {
            throw new InputException(file.toString(), "a case file may hold at most 1 MiB");
        }
        Charset charset = Encodings.detect(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(StandardCharsets.UTF_8)) {
                throw new InputException(file.toString(), "not a text file, or cut short: it is not valid " + charset);
            }
            text = decodeByLine(bytes);
            warnings.add(file + ": the lines that are not UTF-8 were read as Windows-1252");
        }
        if (text.startsWith("{\\rtf") || text.startsWith("PK\3\4")) {
            throw new InputException(file.toString(), "a word processor's file or an archive; save it as plain text");
        }
        // DOS ends a file with Ctrl-Z, and some editors pad it with zeros.
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == 0x1A || text.charAt(end - 1) == 0)) {
            end--;
        }
        return text.substring(0, end).replace('\u2028', '\n').replace('\u2029', '\n');
    }

    /** One line from an older editor must not garble the UTF-8 of the others. */
    private static String decodeByLine(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        int start = 0;
        for (int end = 1; end <= bytes.length; end++) {
            if (end == bytes.length || bytes[end] == '\n' || bytes[end] == '\r') {
                String line = new String(bytes, start, end - start, StandardCharsets.UTF_8);
                int from = line.startsWith("\uFEFF") ? start + 3 : start;
                boolean valid = line.indexOf('\uFFFD') < 0;
                text.append(valid ? line : new String(bytes, from, end - from, Charset.forName("windows-1252")));
                start = end;
            }
        }
        return text.toString();
    }

    private Settings readAll() throws IOException {
        Settings entries = Settings.empty();
        Map<String, Integer> lines = new HashMap<>();
        while (nextProperty()) {
            String key = Keys.canonical(getPropertyName());
            String value = getPropertyValue().strip();
            if (key.isEmpty()) {
                throw new InputException(place(), "expected key = value, but there is no key");
            }
            String origin = place() + ": " + Typography.brief(key);
            String separator = getPropertySeparator();
            if ((separator == null || separator.isBlank()) && (value.isEmpty() || value.contains(" = "))) {
                throw new InputException(origin, "expected key = value, with no space in the key; # starts a comment");
            }
            if (value.isEmpty() && !key.equals(CaseKeys.TITLE.name())) {
                throw new InputException(origin, "has no value");
            }
            Integer earlier = lines.put(key, firstLine);
            if (earlier != null) {
                throw new InputException(origin, "given twice; it is also on line " + earlier);
            }
            if (lines.size() > MAX_KEYS) {
                throw new InputException(origin, "a case may have at most " + MAX_KEYS + " keys");
            }
            entries = entries.with(key, Typography.unquoted(value), origin);
        }
        if (lines.isEmpty()) {
            throw new InputException(file.toString(), "holds no key = value line");
        }
        return entries;
    }

    /** Returns the next entry as one line without comments, or null at the end. */
    @Override
    public @Nullable String readProperty() throws IOException {
        StringBuilder entry = new StringBuilder();
        for (String raw = readLine(); raw != null; raw = readLine()) {
            if (entry.length() == 0) {
                firstLine = getLineNumber();
            }
            String spaced = Typography.plainSpaces(raw).strip();
            String line = withoutComment(spaced);
            if (spaced.startsWith("#") || (entry.length() == 0 && (line.isEmpty() || line.startsWith("!")))) {
                continue;
            }
            if (!line.endsWith("\\") || endsInFolder(entry, line)) {
                return entry.append(line).toString();
            }
            entry.append(line, 0, line.length() - 1);
        }
        return entry.length() == 0 ? null : entry.toString();
    }

    /** A title such as {@code C:\runs\} must not swallow the next line. */
    private static boolean endsInFolder(StringBuilder entry, String line) {
        String title = CaseKeys.TITLE.name();
        String start = entry.length() < title.length() ? line : entry.substring(0, title.length());
        return start.regionMatches(true, 0, title, 0, title.length()) && !line.endsWith(" \\");
    }

    private String withoutComment(String line) {
        for (int n = 0; n < line.length(); n++) {
            char c = line.charAt(n);
            if (c == '#' && (n == 0 || line.charAt(n - 1) != '\\')) {
                return line.substring(0, n).strip();
            }
            if (Character.isISOControl(c)) {
                throw new InputException(
                        file + ":" + getLineNumber(),
                        "not plain text: it holds the control character " + (int) c + "; save it as UTF-8");
            }
        }
        return line;
    }

    @Override
    protected String unescapePropertyName(String name) {
        return unescapePropertyValue(name);
    }

    /** Undoes only the escapes that {@link java.util.Properties#store} writes and that no Windows path holds. */
    @Override
    protected String unescapePropertyValue(String value) {
        StringBuilder plain = new StringBuilder();
        int n = 0;
        while (n < value.length()) {
            boolean escape = value.charAt(n) == '\\' && n + 1 < value.length();
            if (escape && "#!=:".indexOf(value.charAt(n + 1)) >= 0) {
                plain.append(value.charAt(n + 1));
                n += 2;
            } else if (escape && value.charAt(n + 1) == 'u' && isHex(value, n + 2, n + 6)) {
                plain.append((char) HexFormat.fromHexDigits(value, n + 2, n + 6));
                n += 6;
            } else {
                plain.append(value.charAt(n++));
            }
        }
        return plain.toString();
    }

    private static boolean isHex(String text, int from, int to) {
        boolean hex = to <= text.length();
        for (int n = from; hex && n < to; n++) {
            hex = HexFormat.isHexDigit(text.charAt(n));
        }
        return hex;
    }

    private String place() {
        return file + ":" + firstLine;
    }
}
