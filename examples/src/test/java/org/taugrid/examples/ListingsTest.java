package org.taugrid.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the pages for programmers true: each listing is a piece of a file that the build compiles and tests. */
class ListingsTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("taugrid.checkout", ".."));
    private static final Pattern LISTING = Pattern.compile("(?s)(?:<!-- (\\S+) -->\\R)?```(?:java|xml)\\R(.*?)```");

    @ParameterizedTest
    @ValueSource(strings = {"plugins.md", "java.md", "architecture.md"})
    void everyListingComesFromTheFileThatItNames(String page) throws IOException {
        List<MatchResult> listings =
                LISTING.matcher(read("docs/" + page)).results().toList();
        assertThat(listings).isNotEmpty();
        for (MatchResult listing : listings) {
            assertThat(listing.group(1)).as("the file of %s", listing.group(2)).isNotNull();
            String source = read(listing.group(1)).replaceAll("(?s)<!-- Only so that.*</profiles>", "");
            assertThat(source).as(listing.group(1)).containsIgnoringWhitespaces(listing.group(2));
        }
    }

    @Test
    void theArchitecturePageNamesEveryPackageOfTheEngine() throws IOException {
        String page = read("docs/architecture.md");
        try (Stream<Path> packages = Files.list(CHECKOUT.resolve("core/src/main/java/org/taugrid/internal"))) {
            assertThat(packages.map(folder -> "`" + folder.getFileName() + "`"))
                    .isNotEmpty()
                    .allMatch(page::contains, "is in docs/architecture.md");
        }
    }

    @Test
    void theCompactSchemeIsShort() throws IOException {
        assertThat(read("examples/custom-plugin/src/main/java/com/example/multigrid/Compact.java")
                        .lines())
                .hasSizeLessThan(80);
    }

    private static String read(String file) throws IOException {
        return Files.readString(CHECKOUT.resolve(file));
    }
}
