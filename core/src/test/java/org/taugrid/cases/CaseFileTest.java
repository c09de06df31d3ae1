package org.taugrid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
    private static final String PLAIN = "title = Lösung\nequation.source = x - 2*y\ngrid.cells = 16\n";

    @TempDir
    Path folder;

    private Case read(String text, Charset charset) throws IOException {
        return Case.read(Files.write(folder.resolve("my case.properties"), text.getBytes(charset)));
    }

    private Case read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    private static void assertPlain(Case read) {
        assertThat(read.title()).isEqualTo("Lösung");
        assertThat(read.problem().source().evaluator().at(1, 3, 0, new double[0]))
                .isEqualTo(-5);
        assertThat(read.settings().text("grid.cells")).contains("16");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsUnicodeWithOrWithoutAMark(String charset) throws IOException {
        assertPlain(read(PLAIN, Charset.forName(charset)));
        assertPlain(read("\uFEFF" + PLAIN.replace("\n", "\r\n"), Charset.forName(charset)));
    }

    @Test
    void saysWhenItAssumesTheWindowsCodePage() throws IOException {
        Case read = read(PLAIN.replace('-', '–'), Charset.forName("windows-1252"));
        assertPlain(read);
        assertThat(read.warnings()).singleElement().asString().contains("Windows-1252");
    }

    @ParameterizedTest
    @CsvSource({
        "'\n', '\r'",
        "'\n', '  # note \\\n'",
        "'\n', '\n! note\n\n   '",
        "' = ', '\t:\t'",
        "' = ', '='",
        "' = ', '\u00A0=\u202F'",
        "' - ', ' \u2212\u200B '",
        "' - ', ' \\\n   # note\n   - '",
        "'= 16', '= \"16\"'",
        "'Lösung', '“Lösung”'",
        "'grid.cells', 'GRID.Cells'",
        "'2*y', '2×Y'"
    })
    void readsAnyLayout(String plain, String other) throws IOException {
        assertPlain(read(PLAIN.replace(plain, other)));
    }

    @Test
    void oneLineInAnotherEncodingSparesTheRest() throws IOException {
        Path file = Files.writeString(folder.resolve("mixed"), PLAIN.replace('-', '−'));
        Files.writeString(file, "# Maß", StandardCharsets.ISO_8859_1, StandardOpenOption.APPEND);
        assertPlain(Case.read(file));
    }

    @Test
    void readsWhatJavaStores() throws IOException {
        Properties properties = new Properties();
        properties.putAll(read(PLAIN).keys());
        properties.setProperty("grid.cells", "16");
        properties.setProperty("equation.source", "if(x != 0 && y >= 0, x - 2*y, 0)");
        try (OutputStream out = Files.newOutputStream(folder.resolve("stored"))) {
            properties.store(out, "note");
        }
        assertPlain(Case.read(folder.resolve("stored")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C:\\users\\new\\table",
                "C:\\runs\\",
                "\\\\server\\share",
                "${env:PATH}",
                "\"a\" or \"b\"",
                "a\u200Db"
            })
    void aTitleIsTakenAsItStands(String title) throws IOException {
        Case read = read("title = " + title + "\ngrid.cells = 16");
        assertThat(read.title()).isEqualTo(title);
        assertThat(read.settings().text("grid.cells")).contains("16");
    }

    @Test
    void theLocaleChangesNothing() throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr"));
        try {
            Case read = read("TITLE = a\nBOUNDARY.TYPE = DIRICHLET\nDOMAIN.X = 0, SIN(PI/2)/2");
            assertThat(read.keys()).containsEntry("boundary.type", "dirichlet").containsEntry("domain.x", "0, 0.5");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void anEntryOverSeveralLinesIsBlamedOnItsFirst() {
        assertThatThrownBy(() -> read("\nexact = 1 + \\\n  2 + \\\n  (").problem())
                .hasMessageContaining(":2: exact: ");
    }

    @Test
    void refusesWhatIsNoCaseFile() {
        assertThatThrownBy(() -> Case.read(folder.resolve("absent"))).hasMessageEndingWith("absent: no such file");
        assertThatThrownBy(() -> Case.read(folder)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> read("word")).hasMessageContaining(":1: word: expected key = value");
        assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("holds no key");
        assertThatThrownBy(() -> read("{\\rtf1 title = a}")).hasMessageContaining("plain text");
        assertThatThrownBy(() -> read("title = a\nb\1c")).hasMessageContaining(":2: not plain text");
        assertThatThrownBy(() -> read("#".repeat(CaseFile.MAX_BYTES + 1))).hasMessageContaining("at most 1 MiB");
        StringBuilder many = new StringBuilder();
        for (int n = 0; n <= CaseFile.MAX_KEYS; n++) {
            many.append("let.a").append(n).append(" = 1\n");
        }
        assertThatThrownBy(() -> read(many.toString())).hasMessageContaining("at most 2000 keys");
    }
}
