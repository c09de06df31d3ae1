package org.taugrid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.problem.GridMatrix;
import org.taugrid.problem.InputException;

class MatrixMarketTest {
    @TempDir
    Path folder;

    /** Writes a file from what follows the banner, with a slash for each end of a line. */
    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("A.mtx"), "%%MatrixMarket " + text.replace('/', '\n'));
    }

    private static double[] entries(GridMatrix pair) {
        return new double[] {pair.weight(0, 0, 0), pair.weight(0, 1, 0), pair.weight(1, -1, 0), pair.weight(1, 0, 0)};
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "matrix coordinate real general/2 2 4/1 1 4/1 2 -1/2 1 -1/2 2 3/",
                "MATRIX Coordinate INTEGER Symmetric/% note//2 2 3/1 1 4/% note/2 1 -1 % note//2 2 3",
                "matrix coordinate real symmetric/2 2 3/1 1 4/1 2 -1/2 2 3/",
                "matrix coordinate real symmetric\r/2 2 5\r/1 1 1.5\r/2 1 -.5\r/2 1 −0.5\r/1 1 2.5\r/2 2 3\r/",
                "matrix coordinate double general/ 2\t2\t4/1.0e+00 1 +0.4D+01/1 2 -1./2 1 -10E-1/2 2 3",
                "matrix array real general/2 2/4/-1/-1/3",
                "matrix array real symmetric/2 2/4/-1/3"
            })
    void readsOneMatrixHoweverItIsStored(String text) throws IOException {
        assertThat(entries(MatrixMarket.readMatrix(file(text), 2, 1))).containsExactly(4, -1, -1, 3);
    }

    @Test
    void keepsRowsAndColumnsApart() throws IOException {
        assertThat(entries(MatrixMarket.readMatrix(file("matrix array real general/2 2/1/2/3/4"), 2, 1)))
                .containsExactly(1, 3, 2, 4);
        assertThat(entries(MatrixMarket.readMatrix(file("matrix array real skew-symmetric/2 2/5"), 2, 1)))
                .containsExactly(0, -5, 5, 0);
        GridMatrix grid = MatrixMarket.readMatrix(file("matrix coordinate real general/6 6 2/2 4 7/1 6 0"), 3, 2);
        assertThat(grid.weight(1, -1, 1)).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            matrix coordinate pattern general/6 6 0 | 1 | 'pattern'
            matrix coordinate complex general/6 6 0 | 1 | 'complex'
            matrix coordinate real general/%/5 5 0 | 3 | a 3x2 grid has 6 unknowns
            matrix coordinate real general/6 6 2/1 1 1//3 4 1 | 5 | (3, 4) joins the points (3, 1) and (1, 2)
            matrix coordinate real general/6 6 1/1 3 1 | 3 | they are on a 2x3 grid
            matrix coordinate real general/6 6 1/0 0 1 | 3 | counts from 1
            matrix coordinate real general/6 6 1/1.5 1 1 | 3 | cannot be '1.5'
            matrix coordinate real general/6 6 1/1 1 0,5 | 3 | decimal comma
            matrix coordinate real general/6 6 1/1 1 nan | 3 | not a finite number
            matrix coordinate real general/6 6 1/1 1 1e999 | 3 | not a finite number
            matrix coordinate real general/6 6 1/1 1/5 | 3 | the value should follow
            matrix coordinate real general/6 6 1/1 1 1 0 | 3 | should end before '0'
            matrix coordinate real general/6 6 2/1 1 1 | 3 | ends after 1 of its 2
            matrix coordinate real general/6 6 1/1 1 1/2 2 1 | 4 | more entries than the 1
            matrix coordinate real general/6 6 2/1 1 1e308/1 1 1e308 | 4 | add up to infinity
            matrix coordinate real symmetric/6 6 2/1 2 1/2 1 1 | 4 | both stored
            """)
    void namesLineAndCause(String text, int line, String cause) {
        assertThatThrownBy(() -> MatrixMarket.readMatrix(file(text), 3, 2))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("A.mtx:" + line + ": ", cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "matrix array real general/3 1/1/0/2",
                "matrix array integer general/1 3/1/0/2",
                "matrix coordinate real general/3 1 3/3 1 1/1 1 1/3 1 1",
                "vector coordinate real general/3 2/1 1/3 2"
            })
    void readsAVector(String text) throws IOException {
        Path file = file(text);
        assertThat(MatrixMarket.readVector(file, 3)).containsExactly(1, 0, 2);
        assertThatThrownBy(() -> MatrixMarket.readVector(file, 4)).hasMessageContaining("4 x 1 are needed");
    }

    @Test
    void readsCompressedAndWideFiles() throws IOException {
        Path file = folder.resolve("b");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write("%%MatrixMarket matrix array real general\r\n1 1\r\n7\r\n".getBytes(StandardCharsets.UTF_16));
        }
        assertThat(MatrixMarket.readVector(file, 1)).containsExactly(7);
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 12));
        assertThatThrownBy(() -> MatrixMarket.readVector(file, 1)).hasMessageContaining("cut short");
    }

    @Test
    void numbersAreRoundedAsJavaRoundsThem() throws IOException {
        Random random = new Random(1);
        double[] expected = new double[20_000];
        StringBuilder text = new StringBuilder("matrix array real general/" + expected.length + " 1");
        for (int n = 0; n < expected.length; n++) {
            double size = Math.pow(10, random.nextInt(60) - 30);
            double value = size * (random.nextBoolean() ? random.nextGaussian() : random.nextInt(1000) + 1);
            String word = String.format(Locale.ROOT, "%." + random.nextInt(22) + (n % 2 == 0 ? "e" : "f"), value);
            expected[n] = Double.parseDouble(word) + 0.0;
            text.append('/').append(word);
        }
        assertThat(MatrixMarket.readVector(file(text.toString()), expected.length))
                .isEqualTo(expected);

        MatrixMarket.writeVector(folder.resolve("x.mtx"), expected);
        assertThat(MatrixMarket.readVector(folder.resolve("x.mtx"), expected.length))
                .isEqualTo(expected);
    }

    @Test
    void bzip2IsReadAndOtherPackingsAreNamed() throws IOException {
        Path file = Files.createTempFile("vector", ".mtx.bz2");
        try (OutputStream out = new BZip2CompressorOutputStream(Files.newOutputStream(file))) {
            out.write("%%MatrixMarket matrix array real general\n1 1\n7\n".getBytes(StandardCharsets.UTF_8));
        }
        assertThat(MatrixMarket.readVector(file, 1)).containsExactly(7);
        Files.write(file, HexFormat.of().parseHex("fd377a585a000004"));
        assertThatThrownBy(() -> MatrixMarket.readVector(file, 1)).hasMessageContaining("xz file; unpack it");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write((" ".repeat(257) + "ustar").getBytes(StandardCharsets.UTF_8));
        }
        assertThatThrownBy(() -> MatrixMarket.readVector(file, 1)).hasMessageContaining("tar archive");
        Files.delete(file);
    }
}
