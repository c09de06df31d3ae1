package org.taugrid.cases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.taugrid.problem.InputException;

/** Whatever has happened to a file, it is read or refused by name. */
class DamagedFilesTest {
    private static final String CASE = """
            let.a = 2
            domain.x = -1, a
            domain.cut.c = x > 0 && y < 0.5
            domain.periodic = y
            equation.diffusion.xy = a/8
            equation.point-source.p = 0, 0.5, 1
            exact = sin(x + y)
            boundary.value = exact
            boundary.c.type = robin
            boundary.w.where = x < 0
            probe.p = 0, 0
            sweep.grid.cells = 8; 16
            """;
    private static final String MATRIX = """
            %%MatrixMarket matrix coordinate real symmetric
            % note
            4 4 3
            1 1 4.0e0
            2 1 -1
            4 4 2.5
            """;
    private static final String VECTOR = "%%MatrixMarket matrix array real general\n3 1\n1\n-2.5\n3e-4\n";
    private static final String[] SCRAPS =
            "0 9 99999999999 - . .. * , ; = : # % \\ \n \r \t ( e u z \0 \u00FF".split(" ");

    @Property(seed = "1", tries = 1500)
    void cases(@ForAll long seed) throws IOException {
        damage(CASE, seed, file -> {
            Case read = Case.read(file);
            assertThat(read.sweep().size()
                            + read.warnings().size()
                            + read.settings().keys().size())
                    .isLessThan(20);
            assertThat(read.problem().domain().dimension()).isBetween(2, 3);
        });
    }

    @Property(seed = "2", tries = 800)
    void matrices(@ForAll long seed) throws IOException {
        damage(
                MATRIX,
                seed,
                file -> assertThat(MatrixMarket.readMatrix(file, 2, 2).weight(0, 0, 0))
                        .isFinite());
    }

    @Property(seed = "3", tries = 400)
    void vectors(@ForAll long seed) throws IOException {
        damage(
                VECTOR,
                seed,
                file -> assertThat(MatrixMarket.readVector(file, 3)[2]).isFinite());
    }

    private static void damage(String sound, long seed, Consumer<Path> reader) throws IOException {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(sound);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            int from = random.nextInt(sound.length() - 8);
            String scrap = switch (random.nextInt(4)) {
                case 0 -> "";
                case 1 -> sound.substring(from, from + random.nextInt(8));
                case 2 -> String.valueOf((char) random.nextInt(256));
                default -> SCRAPS[random.nextInt(SCRAPS.length)];
            };
            text.replace(at, at + random.nextInt(4), scrap);
        }
        Path file = Files.createTempFile("damaged", ".txt");
        try {
            reader.accept(Files.writeString(file, text, StandardCharsets.ISO_8859_1));
        } catch (InputException e) {
            assertThat(e.getMessage()).startsWith(file.toString()).doesNotContain("\n", "Exception");
        } finally {
            Files.delete(file);
        }
    }
}
