package org.taugrid.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds plugin jars whose classes the tests' own class path does not hold. */
final class Jars {
    private final Path classes;

    /** Compiles the members of a class {@code outside.All}; each is then the class {@code outside.All$Name}. */
    Jars(Path folder, String members) throws IOException {
        classes = Files.createDirectories(folder.resolve("classes"));
        Path source = Files.writeString(folder.resolve("All.java"), """
                package outside;
                import java.util.*;
                import org.taugrid.settings.*;
                import org.taugrid.spi.*;
                public class All {
                """ + members + "}");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()))
                .isZero();
    }

    /** Packs the classes whose names match a pattern, and lists some as plugins. */
    Path pack(Path jar, String pattern, String... plugins) throws IOException {
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.list(classes.resolve("outside"))) {
            for (Path file : files.toList()) {
                if (file.getFileName().toString().matches("All(\\$(" + pattern + "))?\\.class")) {
                    out.putNextEntry(new JarEntry("outside/" + file.getFileName()));
                    Files.copy(file, out);
                }
            }
            List<String> names = new ArrayList<>();
            for (String plugin : plugins) {
                names.add("outside.All$" + plugin);
            }
            if (!names.isEmpty()) {
                out.putNextEntry(new JarEntry(PluginPath.SERVICES));
                out.write(String.join("\n", names).getBytes(StandardCharsets.UTF_8));
            }
        }
        return jar;
    }
}
