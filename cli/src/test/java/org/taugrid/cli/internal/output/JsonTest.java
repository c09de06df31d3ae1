package org.taugrid.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonTest {
    @Test
    void whatIsNotFiniteIsNull() {
        Json json = new Json().put("a", List.of(Double.NaN, 1 / 0.0, 2.5)).put("b", OptionalDouble.empty());
        assertThat(json.compact()).isEqualTo("{\"a\":[null,null,2.5],\"b\":null}");
    }

    @Test
    void survivesAFileBitForBit(@TempDir Path folder) throws IOException {
        Json json = new Json()
                .put("text", "λ \"\n")
                .put("inner", new Json().put("third", 1 / 3.0).put("work", 1L << 60))
                .put("list", List.of(Double.MIN_VALUE, Double.NaN, true));
        Json back = Json.read(Files.writeString(folder.resolve("a.json"), json.toString()));
        assertThat(back).hasToString(json.toString());
        assertThat(back.object("inner").number("third")).isEqualTo(1 / 3.0);
    }
}
