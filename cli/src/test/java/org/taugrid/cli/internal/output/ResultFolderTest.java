package org.taugrid.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taugrid.problem.InputException;

class ResultFolderTest {
    @TempDir
    Path out;

    private void write(String content, String... names) throws IOException {
        try (ResultFolder folder = ResultFolder.claim(out, List.of(names))) {
            for (String name : names) {
                Files.writeString(folder.stage(name), content);
            }
            folder.commit();
        }
    }

    @Test
    void aRunReplacesAllFilesOfTheLastAndNoOthers() throws IOException {
        Files.writeString(out.resolve("notes.txt"), "mine");
        write("first", "result.json", "solution.vtu");
        write("the second", "result.json");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder(".taugrid", "notes.txt", "result.json");
        assertThat(out.resolve("result.json")).hasContent("the second");
    }

    @Test
    void aStrangersFileIsRefusedBeforeAnythingIsWritten() throws IOException {
        Files.writeString(out.resolve("report.html"), "mine");
        assertThatThrownBy(() -> write("ours", "result.json", "report.html"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("report.html");
        assertThat(out.toFile().list()).containsExactly("report.html");
    }

    @Test
    void anEditedFileIsNoLongerOurs() throws IOException {
        write("ours", "report.html");
        Files.writeString(out.resolve("report.html"), "ours, with remarks");
        assertThatThrownBy(() -> write("new", "report.html")).isInstanceOf(InputException.class);
    }

    @Test
    void aFileThatAppearsDuringTheRunCostsNeitherSideItsData() throws IOException {
        try (ResultFolder folder = ResultFolder.claim(out, List.of("result.json"))) {
            Files.writeString(folder.stage("result.json"), "ours");
            Files.writeString(out.resolve("result.json"), "mine");
            assertThatThrownBy(folder::commit).hasMessageContaining("the results are in");
        }
        assertThat(out.resolve("result.json")).hasContent("mine");
        assertThat(out.toFile().listFiles(file -> file.isDirectory())[0].list()).containsExactly("result.json");
    }

    @Test
    void aRunThatFailsLeavesTheLastOneWhole() throws IOException {
        write("first", "result.json");
        try (ResultFolder folder = ResultFolder.claim(out, List.of("result.json"))) {
            Files.writeString(folder.stage("result.json"), "half");
        }
        assertThat(out.toFile().list()).containsExactlyInAnyOrder(".taugrid", "result.json");
        assertThat(out.resolve("result.json")).hasContent("first");
        ResultFolder.claim(out.resolve("new"), List.of()).close();
        assertThat(out.resolve("new")).doesNotExist();
    }

    @Test
    void whatAKilledRunStagedIsDiscarded() throws IOException {
        Files.writeString(Files.createDirectory(out.resolve(".taugrid-partial")).resolve("solution.vtu"), "half");
        write("whole", "result.json");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder(".taugrid", "result.json");
    }

    @Test
    void twoRunsCannotShareAFolder() throws IOException {
        try (ResultFolder first = ResultFolder.claim(out, List.of())) {
            assertThatThrownBy(() -> ResultFolder.claim(out, List.of())).hasMessageContaining("another run");
            assertThat(first.stage("result.json").getParent()).isDirectory();
        }
    }
}
