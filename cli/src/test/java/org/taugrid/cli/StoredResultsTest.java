package org.taugrid.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taugrid.cases.MatrixMarket;
import org.taugrid.cli.internal.output.Json;

/** Opens what users have stored. The files under {@code released/1} were written by commit f8ab80b, in format 1. */
class StoredResultsTest {
    private static final Path RELEASED = Tools.CHECKOUT.resolve("cli/src/test/resources/released/1");

    @TempDir
    Path work;

    @BeforeEach
    void copyTheStoredFiles() throws IOException {
        try (Stream<Path> files = Files.walk(RELEASED)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, work.resolve(RELEASED.relativize(file)));
            }
        }
    }

    private static double probe(Json result) {
        return result.object("probes").object("middle").number("u");
    }

    @ParameterizedTest
    @ValueSource(strings = {"corner", "channel"})
    void aCaseAndItsResultAreSolvedAgainInTheirFolder(String name) throws IOException {
        Path folder = work.resolve(name);
        Json stored = Json.read(folder.resolve("result.json"));
        for (Path input : List.of(folder.resolve("result.json"), work.resolve(name + ".properties"))) {
            Json again = Invocation.of("solve", input, "--out", folder, "--json")
                    .exits(0)
                    .json();
            assertThat(again.names()).containsAll(stored.names());
            assertThat(again.number("format")).isEqualTo(1);
            assertThat(again.object("settings").names())
                    .containsAll(stored.object("settings").names());
            assertThat(probe(again)).isCloseTo(probe(stored), within(1e-4));
        }
    }

    @Test
    void theResultOfAMatrixIsRepeated() throws IOException {
        Path folder = work.resolve("matrix");
        double[] stored = MatrixMarket.readVector(folder.resolve("x.mtx"), 36);
        Invocation.of(
                        "solve-matrix",
                        work.resolve("A.mtx"),
                        work.resolve("b.mtx"),
                        "--grid=6x6",
                        "--repeat=" + folder.resolve("result.json"),
                        "--out=" + folder)
                .exits(0);
        assertThat(MatrixMarket.readVector(folder.resolve("x.mtx"), 36)).containsExactly(stored, within(1e-9));
    }

    @Test
    void aSweepIsSolvedAgainInItsFolders() throws IOException {
        List<Json> stored = Json.read(work.resolve("study/result.json")).list("runs", Json.class);
        List<Json> again = sweep("study").json().list("runs", Json.class);
        assertThat(again).hasSize(4);
        for (int n = 0; n < again.size(); n++) {
            Json before = stored.get(n).object("result");
            assertThat(again.get(n).text("folder")).isEqualTo(stored.get(n).text("folder"));
            assertThat(probe(again.get(n).object("result")))
                    .isCloseTo(probe(before), within(before.number("estimate")));
        }
    }

    /** A fingerprint covers the program, so the stored ones are replaced by this program's. */
    @Test
    void theRunsOfASweepAreReadWhole() throws IOException {
        List<Json> stored = Json.read(work.resolve("study/result.json")).list("runs", Json.class);
        List<String> table = Files.readAllLines(work.resolve("study/runs.csv"));
        sweep("fresh");
        for (Json run : stored) {
            Path file = Path.of(run.text("folder"), "fingerprint");
            Files.copy(
                    work.resolve("fresh").resolve(file), work.resolve("study").resolve(file), REPLACE_EXISTING);
        }
        Invocation resumed = sweep("study");
        assertThat(resumed.err()).contains("4 of 4 runs are already");
        assertThat(resumed.json().list("runs", Json.class)).hasToString(stored.toString());
        assertThat(Files.readAllLines(work.resolve("study/runs.csv"))).isEqualTo(table);
    }

    private Invocation sweep(String out) {
        return Invocation.of("sweep", work.resolve("study.properties"), "--out", work.resolve(out), "--json")
                .exits(0);
    }
}
