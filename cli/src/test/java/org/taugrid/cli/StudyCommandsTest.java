package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taugrid.cli.internal.output.Json;

class StudyCommandsTest {
    private Path file;

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("square.properties"), "equation.source = 1\n");
    }

    @Test
    void theManualShowsWhatIsPrinted() throws IOException {
        Matcher shown = Pattern.compile("\\$ taugrid (\\w+) square.properties (.*)\\R((?s:.*?))```")
                .matcher(Files.readString(Tools.CHECKOUT.resolve("docs/analysis.md")));
        int commands = 0;
        for (; shown.find(); commands++) {
            Object[] words = (shown.group(1) + " CASE " + shown.group(2)).split(" ");
            words[1] = file.toString();
            assertThat(Invocation.of(words).exits(0).out()).isEqualToIgnoringWhitespace(shown.group(3));
        }
        assertThat(commands).isEqualTo(2);
    }

    @Test
    void figuresComeAsJson() throws IOException {
        Json analysis = Invocation.of(
                        "analyze",
                        file,
                        "--json",
                        "--at",
                        "1/4, 0",
                        "--set",
                        "smoother=jacobi",
                        "--set",
                        "equation.diffusion.yy=x")
                .exits(0)
                .json();
        assertThat(analysis.number("hEllipticity")).isCloseTo(0.1, within(1e-6));
        assertThat(analysis.number("smoothingFactor")).isCloseTo(1 - 0.8 * 0.2, within(1e-4));
        Json diagnosis = Invocation.of("diagnose", file, "--json").exits(0).json();
        assertThat(diagnosis.number("actual")).isBetween(0.03, 0.1);
        assertThat(diagnosis.text("advice")).startsWith("Nothing");
    }

    @Test
    void wrongInputIsRefused() {
        assertThat(Invocation.of("analyze", file, "--at", "0.5").exits(2).err()).contains("--at", "2 coordinates");
        assertThat(Invocation.of("analyze", file, "--at", "2,2").exits(2).err()).contains("--at", "outside");
        assertThat(Invocation.of("diagnose", file, "--set", "grid.cells=2")
                        .exits(2)
                        .err())
                .contains("solved directly");
    }
}
