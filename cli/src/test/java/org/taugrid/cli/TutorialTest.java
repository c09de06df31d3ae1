package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types each command of a page, on the case file shown last before it. */
class TutorialTest {
    private static final Pattern CASE_OR_COMMAND =
            Pattern.compile("```properties\\R(?s:(.*?))```|^taugrid (solve|sweep) \\S+(.*)$", Pattern.MULTILINE);
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    @ParameterizedTest
    @CsvSource({"tutorial.md, 6", "experiments.md, 1"})
    void everyCommandWorks(String page, int commands, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("case.properties");
        Matcher found = CASE_OR_COMMAND.matcher(
                Files.readString(Tools.CHECKOUT.resolve("docs").resolve(page)));
        int ran = 0;
        while (found.find()) {
            if (found.group(1) != null) {
                Files.writeString(file, found.group(1));
                continue;
            }
            List<Object> words = new ArrayList<>(List.of(found.group(2), file, "--out", folder.resolve("out" + ran++)));
            WORD.matcher(found.group(3).replaceAll("--out \\S+", ""))
                    .results()
                    .forEach(word -> words.add(word.group(1) != null ? word.group(1) : word.group(2)));
            assertThat(Invocation.of(words.toArray()).exits(0).err()).doesNotContain("warning");
        }
        assertThat(ran).isEqualTo(commands);
    }
}
