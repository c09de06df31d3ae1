package org.taugrid.cases;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.internal.formula.TableLookup;
import org.taugrid.internal.formula.Tabulation;
import org.taugrid.problem.InputException;

class TableFormatsTest {
    /** Returns the entries of a table that is thought to have a shape, in the order of reading. */
    private static double[] entries(Tabulation table, int layers, int rows, int columns) {
        TableLookup lookup = new TableLookup(table, new double[] {0, columns, -rows, 0, -layers, 0}, false, "k");
        double[] entries = new double[layers * rows * columns];
        for (int n = 0; n < entries.length; n++) {
            int line = n / columns;
            int layer = line / rows;
            entries[n] = lookup.at(n % columns + 0.5, -0.5 - line % rows, -0.5 - layer);
        }
        return entries;
    }

    private static Tabulation csv(String text) {
        return CsvTable.read(text.getBytes(UTF_8), "k.csv", new ArrayList<>());
    }

    private static byte[] npy(String type, String fortran, String shape, ByteBuffer data) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + fortran + ", 'shape': (" + shape + "), }\n";
        return (NpyArray.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header
                        + new String(data.array(), ISO_8859_1))
                .getBytes(ISO_8859_1);
    }

    private static byte[] png(int type, int width, int... samples) throws IOException {
        BufferedImage image = new BufferedImage(width, 2, type);
        image.getRaster().setPixels(0, 0, width, 2, samples);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "png", bytes);
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2\n \n3000,1234.5",
                "\uFEFF1,5;\u22122;;\r\n3000;1234,5;;\r\n;;;\r\n",
                "\"1,5\",-2\r\"3.000\",\"1.234,5\"\r",
                "1.5\t-2\n3,000\t1,234.5\n\32",
                "# saved by NumPy\n 1.5e+00  -2.0D0\n 3e3  1234.5\n",
                "sep=;\n;;\n;1,5;-2\r\r\n;3\u00A0000;1 234,5\r\r\n"
            })
    void readsCsvAsItIsSaved(String text) {
        assertThat(entries(csv(text), 1, 2, 2)).containsExactly(1.5, -2, 3000, 1234.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            1,2,3/4,5     @ k.csv:2: has entries in columns 1 to 2, but line 1 in columns 1 to 3
            1,2/3,4,5     @ k.csv:2: has entries in columns 1 to 3
            1,,3/4,5,6    @ k.csv:1: column 2 is empty
            1,2/,4        @ k.csv:2: column 1 is empty
            ,2/3,4        @ k.csv:2: has entries in columns 1 to 2, but line 1 in column 2
            1,2/,/3,4     @ k.csv:2: an empty row
            1//3          @ k.csv:2: an empty row
            a,b/1,2       @ k.csv:1: 'a' in column 1 is not a finite number; a table holds numbers alone
            1,2/#REF!,2   @ k.csv:2: '#REF!' in column 1
            1,2/3,NaN     @ k.csv:2: 'NaN' in column 2 is not a finite number
            1,1e999       @ k.csv:1: '1e999' in column 2
            1,5;2/3.5;4   @ k.csv:2: '3.5' in column 1 has another decimal mark than '1,5' on line 1
            1.234;2       @ k.csv:1: '1.234' in column 1 may be a decimal or have a thousands separator
            2,"1,234"     @ k.csv:1: '1,234' in column 2 may be a decimal
            1,"2          @ k.csv:1: its quotation marks
            ,,/           @ k.csv: holds no numbers
            """)
    void refusesCsvByLineAndCause(String text, String message) {
        assertThatThrownBy(() -> csv(text.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void saysWhereCsvCanBeReadInTwoWays() {
        List<String> doubts = new ArrayList<>();
        for (String text : List.of("1,5\n2,25\n", "0,1,2\n7,8,9\n", "sep=,\n1,5\n2,25\n", "1.0,5\n2,25\n")) {
            CsvTable.read(text.getBytes(UTF_8), "k.csv", doubts);
        }
        assertThat(doubts).hasSize(2);
        assertThat(doubts.get(0)).contains("decimal commas");
        assertThat(doubts.get(1)).contains("header");
        assertThat(entries(csv("sep=;\n1,5\n2,25\n"), 1, 2, 1)).containsExactly(1.5, 2.25);
    }

    @Property(seed = "1", tries = 300)
    void anyTableComesBackFromAnyDialect(@ForAll long seed) {
        Random random = new Random(seed);
        int rows = 1 + random.nextInt(5);
        int columns = 2 + random.nextInt(5);
        double[] values = random.doubles((long) rows * columns)
                .map(value -> (value - 0.5) * Math.pow(10, random.nextInt(30) - 15))
                .toArray();
        String separator = List.of(",", ";", "\t").get(random.nextInt(3));
        char mark = random.nextBoolean() ? ',' : '.';
        String quote = random.nextBoolean() || separator.charAt(0) == mark ? "\"" : "";
        String end = separator.repeat(random.nextInt(3))
                + List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < rows; row++) {
            StringJoiner line = new StringJoiner(separator, "", end);
            for (int n = row * columns; n < (row + 1) * columns; n++) {
                line.add(quote + Double.toString(values[n]).replace('.', mark) + quote);
            }
            text.append(line);
        }
        byte[] bytes = text.toString().getBytes(List.of(UTF_8, UTF_16, UTF_16LE).get(random.nextInt(3)));
        assertThat(entries(CsvTable.read(bytes, "k.csv", new ArrayList<>()), 1, rows, columns))
                .containsExactly(values);
    }

    @Test
    void readsArraysOfAnyOrderAndType() {
        ByteBuffer doubles = ByteBuffer.allocate(48).order(ByteOrder.LITTLE_ENDIAN);
        doubles.asDoubleBuffer().put(new double[] {1, 2, 3, 4, 5, 6.5});
        assertThat(entries(NpyArray.read(npy("<f8", "False", "2, 3", doubles), "k"), 1, 2, 3))
                .containsExactly(1, 2, 3, 4, 5, 6.5);
        ByteBuffer shorts = ByteBuffer.allocate(24);
        shorts.asShortBuffer().put(new short[] {0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, -1});
        assertThat(entries(NpyArray.read(npy(">u2", "True", "2, 2, 3", shorts), "k"), 2, 2, 3))
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 65535);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            >f4  @ 100000, 100000 @ is 100000 x 100000, but a table may have at most 16,777,216 entries
            >f4  @ 2, 3           @ calls for 24 bytes of entries, but it has 16
            >f4  @ 4,             @ is a 1D array
            >f4  @ 2, 2           @ the entry [1, 0] is NaN
            |O   @ 2, 2           @ of type '|O'
            <c16 @ 1, 1           @ astype(float)
            """)
    void refusesArraysByCause(String type, String shape, String message) {
        byte[] bytes = npy(type, "False", shape, ByteBuffer.allocate(16).putFloat(8, Float.NaN));
        assertThatThrownBy(() -> NpyArray.read(bytes, "k.npy")).hasMessageContaining(message);
    }

    @Test
    void readsGreyLevelsAsTheyAreStored() throws IOException {
        assertThat(greys(png(BufferedImage.TYPE_BYTE_GRAY, 2, 0, 51, 102, 255))).containsExactly(0, 0.2, 0.4, 1);
        assertThat(greys(png(BufferedImage.TYPE_USHORT_GRAY, 2, 0, 1, 13107, 65535)))
                .containsExactly(0, 1 / 65535.0, 0.2, 1);
        assertThat(greys(png(BufferedImage.TYPE_BYTE_BINARY, 2, 0, 1, 1, 0))).containsExactly(0, 1, 1, 0);
        int[] colours = {0, 0, 0, 255, 0, 0, 0, 0, 51, 51, 51, 255, 255, 0, 0, 255};
        assertThat(greys(png(BufferedImage.TYPE_INT_ARGB, 2, colours))).containsExactly(0, 1, 0.2, 76.245 / 255);
    }

    private static double[] greys(byte[] png) {
        return entries(PngPicture.read(png, "k.png"), 1, 2, 2);
    }

    @Test
    void refusesAPictureThatIsHugeOrDamaged() throws IOException {
        byte[] png = png(BufferedImage.TYPE_BYTE_GRAY, 2, 0, 51, 102, 255);
        assertThatThrownBy(() -> greys(Arrays.copyOf(png, png.length - 20))).hasMessageContaining("cut short");
        ByteBuffer.wrap(png).putInt(16, 3);
        assertThatThrownBy(() -> greys(png)).hasMessageContaining("checksum");
        ByteBuffer.wrap(png).putInt(16, -1);
        assertThatThrownBy(() -> greys(png)).hasMessageContaining("is 4294967295 x 2, but");
    }

    @Property(seed = "2", tries = 500)
    void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        damage("\"1,5\";2\r\n3;4e2\r\n".getBytes(UTF_8), random, bytes -> CsvTable.read(bytes, "k", new ArrayList<>()));
        damage(npy("<i2", "False", "2, 2", ByteBuffer.allocate(8)), random, bytes -> NpyArray.read(bytes, "k"));
        damage(png(BufferedImage.TYPE_BYTE_GRAY, 2, 0, 1, 2, 3), random, bytes -> PngPicture.read(bytes, "k"));
    }

    private static void damage(byte[] whole, Random random, Function<byte[], Tabulation> reader) {
        String scraps = "09-,;.\"'() \n\0\377e";
        for (int n = random.nextInt(4); n > 0; n--) {
            whole[random.nextInt(whole.length)] = (byte) scraps.charAt(random.nextInt(scraps.length()));
        }
        byte[] bytes = random.nextInt(4) == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole;
        try {
            assertThat(entries(reader.apply(bytes), 1, 1, 1)[0]).isFinite();
        } catch (InputException e) {
            assertThat(e).hasMessageStartingWith("k:");
        }
    }
}
