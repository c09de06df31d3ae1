package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.taugrid.TauGrid;
import org.taugrid.cases.Case;
import org.taugrid.internal.config.Catalogue;
import org.taugrid.settings.Parameter;
import org.taugrid.spi.EquationSystem;

/** Generates docs/reference.md from the declared parameters, and holds the page to it. */
class ReferenceTest {
    private static final String UPDATE = "mvn -Dquick -Dmaven.test.skip=false -pl cli -am test -Dtest=ReferenceTest"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dtaugrid.update";

    @Test
    void thePageIsCurrent() throws IOException {
        Path page = Tools.CHECKOUT.resolve("docs/reference.md");
        if (System.getProperty("taugrid.update") != null) {
            Files.writeString(page, reference());
        }
        assertThat(Files.readString(page))
                .as("to update the page: " + UPDATE)
                .isEqualToNormalizingNewlines(reference());
    }

    private static String reference() {
        StringBuilder text = new StringBuilder("<!-- Generated from the declared parameters by: " + UPDATE + " -->\n");
        text.append("""
                # Keys and plugins

                [Case files](case-files.md) explains the syntax and the formulas. `*` stands for a name of your choice.

                ## The problem and its output

                """);
        keys(text, Case.parameters());
        text.append("\n## The solver\n\n");
        keys(text, TauGrid.parameters());
        text.append("""

                ## Plugins

                A parameter follows the key that chooses its plugin, as in `smoother.weight`. `taugrid plugins` lists
                these, and yours. A system of equations has `equation.*` keys and boundary types of its own, and
                takes `boundary.value.FIELD` and `exact.FIELD` for each of its fields.
                """);
        String kind = "";
        for (Catalogue.Entry entry : Catalogue.load(List.of()).entries()) {
            if (!entry.kind().equals(kind)) {
                kind = entry.kind();
                text.append("\n### " + kind + "\n\n| name | what it is | parameters |\n| --- | --- | --- |\n");
            }
            List<String> parameters = new ArrayList<>();
            entry.parameters().forEach(p -> parameters.add(describe("", p)));
            if (entry.plugin() instanceof EquationSystem system) {
                system.coefficients().forEach(p -> parameters.add(describe("equation.", p)));
                parameters.add("`boundary.type`: "
                        + system.boundaryTypes().stream()
                                .map(type -> code(type.name()))
                                .collect(Collectors.joining(", ")));
            }
            row(text, code(entry.name()), prose(entry.help()), String.join("<br>", parameters));
        }
        return text.toString();
    }

    private static String describe(String prefix, Parameter<?> parameter) {
        String fallback = parameter.defaultText().isEmpty() ? "" : "; default " + code(parameter.defaultText());
        return code(prefix + parameter.name()) + ": " + prose(parameter.help()) + " (" + takes(parameter) + fallback
                + ")";
    }

    private static void keys(StringBuilder text, List<Parameter<?>> parameters) {
        text.append("| key | meaning | takes | default |\n| --- | --- | --- | --- |\n");
        parameters.forEach(p -> row(text, code(p.name()), prose(p.help()), takes(p), code(p.defaultText())));
    }

    private static String takes(Parameter<?> parameter) {
        return prose(parameter.typeText() + (parameter.rangeText().isEmpty() ? "" : ", " + parameter.rangeText()));
    }

    private static void row(StringBuilder text, String... cells) {
        text.append("| " + String.join(" | ", cells) + " |\n");
    }

    private static String code(String text) {
        return text.isEmpty() ? "" : "`" + text + "`";
    }

    private static String prose(String text) {
        return text.replaceAll("[|*<]", "\\\\$0");
    }
}
