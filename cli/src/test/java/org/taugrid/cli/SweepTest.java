package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taugrid.cli.internal.output.Json;
import org.taugrid.spi.Level;
import org.taugrid.spi.Plugin;
import org.taugrid.spi.Smoother;

class SweepTest {
    private static final String GRIDS = "sweep.grid.cells = 16; 32; 64\n";

    @TempDir
    Path folder;

    /** Passes validation, and fails in the solve. */
    public static final class Broken implements Smoother {
        @Override
        public String name() {
            return "broken";
        }

        @Override
        public String help() {
            return "throws";
        }

        @Override
        public Relaxation prepare(Level level) {
            throw new IllegalStateException("out of order");
        }
    }

    private Object[] command(String keys, Object... more) throws IOException {
        Path file = Files.writeString(
                folder.resolve("case.properties"), Invocation.POISSON + "output.files = none\n" + keys);
        return Stream.concat(Stream.of("sweep", file, "--json", "--out", folder.resolve("out")), Stream.of(more))
                .toArray();
    }

    private Path plugins() throws IOException {
        Path services = Files.createDirectories(folder.resolve("plugins/META-INF/services"));
        Files.writeString(services.resolve(Plugin.class.getName()), Broken.class.getName());
        return folder.resolve("plugins");
    }

    private List<String> column(String name) throws IOException {
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        List<CSVRecord> rows = format.parse(new StringReader(Files.readString(folder.resolve("out/runs.csv"))))
                .getRecords();
        return rows.stream().map(row -> row.get(name)).toList();
    }

    @Test
    void everyCombinationIsSolvedAsItWouldBeAloneAndCompared() throws Exception {
        Json sweep = Invocation.of(
                        command(GRIDS + "sweep.smoother = red-black; gauss-seidel\nsolver.tolerance = 1e-11"))
                .exits(0)
                .json();
        assertThat(column("grid.cells")).containsExactly("16", "16", "32", "32", "64", "64");
        assertThat(column("order.u.l2").subList(0, 2)).containsOnly("");
        assertThat(column("order.u.l2").subList(2, 6))
                .allSatisfy(order -> assertThat(Double.parseDouble(order)).isCloseTo(2, within(0.02)));
        assertThat(column("factor"))
                .allSatisfy(factor -> assertThat(Double.parseDouble(factor)).isBetween(0.001, 0.3));

        Json swept = sweep.list("runs", Json.class).get(3).object("result");
        Path file = folder.resolve("case.properties");
        Json alone = Invocation.of(
                        "solve", file, "--json", "--set", "smoother=gauss-seidel", "--out", folder.resolve("alone"))
                .json();
        assertThat(swept.put("seconds", null))
                .hasToString(alone.put("seconds", null).toString());

        assertThat(Tools.browse(folder.resolve("out/report.html"), """
                const heading = [...document.querySelectorAll('th button')].find(b => b.textContent === 'error.u.max');
                heading.click();
                const cells = [...heading.closest('table').tBodies[0].rows].map(row => row.cells[0].textContent);
                return `${cells} ${document.querySelectorAll('.uplot').length} charts`;
                """)).isEqualTo("64,64,32,32,16,16 3 charts");
    }

    @Test
    void nothingRunsIfTheLastRunIsWrong() throws IOException {
        assertThat(Invocation.of(command(GRIDS + "sweep.smoother = jacobi; jacoby"))
                        .exits(2)
                        .err())
                .contains("case.properties:7", "jacoby");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void oneFailureSparesTheRestAndIsTriedAgain() throws IOException {
        Object[] command = command("sweep.smoother = jacobi; broken; red-black", "--plugins", plugins());
        assertThat(Invocation.of(command).exits(3).err()).contains("out of order");
        assertThat(column("status")).containsExactly("solved", "failed", "solved");
        assertThat(Invocation.of(command).exits(3).err()).contains("2 of 3 runs are already", "out of order");
    }

    @Test
    void resumesWhereItStopped() throws IOException {
        Object[] command = command(GRIDS, "--jobs", 1);
        Invocation.interruptedAt("1/3", command).exits(3);
        assertThat(column("status")).containsExactly("solved", "pending", "pending");
        String seconds = column("seconds").get(0);
        assertThat(Invocation.of(command).exits(0).err()).contains("1 of 3 runs are already");
        assertThat(column("status")).containsOnly("solved");
        assertThat(column("seconds")).startsWith(seconds);
    }

    @Test
    void reusesAResultOnlyWhileSettingsAndPluginsAreTheSame() throws IOException {
        Path plugins = plugins();
        Invocation.of(command(GRIDS, "--plugins", plugins)).exits(0);
        String longer = "sweep.grid.cells = 8; 16; 32; 64\n";
        assertThat(Invocation.of(command(longer, "--plugins", plugins)).err()).contains("3 of 4 runs are already");

        Object[] changed = command(longer + "equation.reaction = 1", "--plugins", plugins);
        assertThat(Invocation.of(changed).exits(0).err()).doesNotContain("already");
        Files.writeString(plugins.resolve("table.txt"), "a new resource");
        assertThat(Invocation.of(changed).exits(0).err()).doesNotContain("already");
        assertThat(Invocation.of(changed).exits(0).err()).contains("4 of 4 runs are already");
    }

    @Test
    void textCannotBecomeASpreadsheetFormula() throws IOException {
        Invocation.of(command("sweep.title = =1+1; @SUM(A1); -2+3; -2.5; ../a, b"))
                .exits(0);
        assertThat(column("title")).containsExactly("'=1+1", "'@SUM(A1)", "'-2+3", "-2.5", "../a, b");
        assertThat(folder.resolve("out/runs").toFile().list()).hasSize(5);
    }

    @Test
    void refusesWhatWouldNotBeTheSweepThatWasMeant() throws IOException {
        assertThat(Invocation.of(command("")).exits(2).err()).contains("nothing to sweep");
        assertThat(Invocation.of(command("sweep.grid.cells = 8; 8")).exits(2).err())
                .contains("twice");
        assertThat(Invocation.of(command(GRIDS, "--set", "grid.cells=8"))
                        .exits(2)
                        .err())
                .contains("sweep.grid.cells");
    }

    @Test
    void aDeletedFileIsWrittenAgain() throws IOException {
        Path file = Files.writeString(folder.resolve("again.properties"), Invocation.POISSON + GRIDS);
        Object[] words = {"sweep", file, "--json", "--out", folder.resolve("again")};
        Json run = Invocation.of(words).exits(0).json().list("runs", Json.class).get(1);
        Path solution = folder.resolve("again").resolve(run.text("folder")).resolve("solution.vtu");
        Files.delete(solution);
        assertThat(Invocation.of(words).exits(0).err()).contains("2 of 3 runs are already");
        assertThat(solution).isNotEmptyFile();
    }
}
