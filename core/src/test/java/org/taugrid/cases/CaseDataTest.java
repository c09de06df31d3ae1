package org.taugrid.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.internal.formula.Formula;
import org.taugrid.problem.Domain;
import org.taugrid.problem.Expression;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Parameter;

class CaseDataTest {
    @TempDir
    Path work;

    @BeforeEach
    void layOutTables() throws IOException {
        Files.createDirectories(work.resolve("case/rock"));
        for (String file : new String[] {"outside.csv", "case/k.csv", "case/rock/k.csv"}) {
            Files.writeString(work.resolve(file), "1;2\n3;4\n");
        }
    }

    private Case read(String lines) throws IOException {
        return Case.read(Files.writeString(work.resolve("case/c.properties"), lines.replace(" & ", "\n")));
    }

    private static double at(Expression function, double x, double y) {
        return function.evaluator().at(x, y, 0, new double[0]);
    }

    @Test
    void aTableFillsTheDomainAndServesEveryFormula() throws IOException {
        Case task = read("domain.x = -a, a & let.a = 4 & DATA.K = rock\\k.csv & let.b = 10*K & equation.source = b + x"
                + " & adapt.weight = b");
        assertThat(at(task.problem().source(), -1, 0.9)).isEqualTo(9);
        assertThat(at(task.problem().source(), 4, 0)).isEqualTo(44);
        Expression weight = task.settings()
                .read("adapt.weight", Parameter.expression("weight", ""))
                .orElseThrow();
        assertThat(at(weight, 1, 1)).isEqualTo(20);
        assertThat(task.warnings()).isEmpty();
        assertThat(task.keys()).containsEntry("data.K.interpolation", "constant");
        assertThat(task.data().values())
                .containsExactly(new DataFile(
                        "rock/k.csv",
                        work.resolve("case/rock/k.csv").toRealPath(),
                        "2537a6c50042b3fcd89dd8d1f858090563c17cd76588373ed04e86ced6cf9001"));
    }

    @Test
    void aLinearTableHasItsCornersOnItsBox() throws IOException {
        Expression source = read("data.k = k.csv & data.k.box = 0, 1/2, 0, 2 & data.k.interpolation = linear"
                        + " & equation.source = k & domain.z = 0, 1")
                .problem()
                .source();
        assertThat(at(source, 0.125, 1)).isEqualTo(2.25);
        assertThat(at(source, 1, 0)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            data.k = ../outside.csv                    @ :1: data.k: ../outside.csv: lies outside the case's folder
            data.k = rock/../../none.csv               @ outside the case's folder
            data.k = /k.csv                            @ data.k: /k.csv: give the file's path from the case's folder
            data.k = none.csv                          @ no such file
            data.k = rock                              @ is a folder, not a file
            data.k = c.properties                      @ :1: data.k: c.properties:1: 'data.k' in column 1
            data.k.box = 0, 1, 0, 1                    @ :1: data.k.box: needs data.k too
            data.k = k.csv & data.k.box = 0, 1         @ :2: data.k.box: takes 4 numbers
            data.k = k.csv & data.k.box = 0, 1, 1, 0   @ the lower first
            data.k = k.csv & data.k.interpolation = no @ is not one of constant, linear
            data.k = k.csv & let.k = 1                 @ :1: data.k: 'k' is the name of let.k
            data.u = k.csv                             @ 'u' already has a meaning
            data.k = k.csv & probe.p = k, 0            @ must be a number
            data.k = k.csv & domain.map.x = s & domain.map.y = t @ needs data.k.box
            data.k = k.csv & data.k.box = 0, 1, 0, 1 & domain.map.x = s*k & domain.map.y = t @ cannot use the table k
            """)
    void refusesByKeyAndCause(String lines, String message) {
        assertThatThrownBy(() -> read(lines).problem())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void followsLinksOnlyWithinTheFolder() throws IOException {
        Files.createSymbolicLink(work.resolve("case/in.csv"), Path.of("rock/k.csv"));
        Files.createSymbolicLink(work.resolve("case/out.csv"), Path.of("../outside.csv"));
        Files.createSymbolicLink(work.resolve("case/up"), work);
        assertThat(read("data.k = in.csv").data()).containsOnlyKeys("k");
        for (String file : new String[] {"out.csv", "up/outside.csv"}) {
            assertThatThrownBy(() -> read("data.k = " + file).problem())
                    .hasMessageContainingAll("data.k", "folder", "link");
        }
    }

    @Test
    void refusesALargeFileUnread() throws IOException {
        try (RandomAccessFile file =
                new RandomAccessFile(work.resolve("case/k.csv").toFile(), "rw")) {
            file.setLength(TableLimits.MAX_BYTES + 1L);
        }
        assertThatThrownBy(() -> read("data.k = k.csv").problem()).hasMessageContaining("at most 256 MiB");
    }

    @Test
    void warnsOfAnUnusedTableAndOfAnIntegrandOnALine() throws IOException {
        assertThat(read("data.k = k.csv").warnings()).singleElement().asString().endsWith("data.k: is never used");
        assertThat(read("integral.loss = if(x == 1, u, 0)").warnings())
                .singleElement()
                .asString()
                .contains(":1: integral.loss: ", "integral.loss.over");
        assertThat(read("integral.a = if(x == 1, u, 0) & integral.a.over = xmax & data.k = k.csv & integral.b = k == 1")
                        .warnings())
                .isEmpty();
    }

    @Test
    void javaMakesFormulasOfArraysAndFiles() {
        Domain box = Domain.box(0, 2, 0, 2);
        Expression grey = DataTable.of(new double[][] {{0.1, 0.2}, {0.3, 0.9}}).constantOver(box);
        Formula k = (Formula) Formulas.of("if(grey > 0.5, 7, 1)", Map.of("grey", grey));
        assertThat(at(k, 1.5, 0.5)).isEqualTo(7);
        assertThat(k.intervals().mayJump(new double[] {0, 1.5, 0}, new double[] {2, 2, 0}))
                .isFalse();
        assertThat(k.intervals().mayJump(new double[] {0, 0.5, 0}, new double[] {2, 0.5, 0}))
                .isTrue();
        assertThat(at(DataTable.read(work.resolve("outside.csv")).linearOver(box), 1, 1))
                .isEqualTo(2.5);
        assertThatThrownBy(() -> DataTable.of(new double[][] {{1, 2}, {3}})).hasMessageContaining("rows of 2 and of 1");
        assertThatThrownBy(() -> DataTable.of(new double[2][2][2]).constantOver(box))
                .hasMessageContaining("3D array");
    }
}
