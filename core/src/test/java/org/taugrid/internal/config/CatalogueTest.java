package org.taugrid.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.internal.config.Catalogue.Entry;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Settings;
import org.taugrid.spi.PluginException;
import org.taugrid.spi.Smoother;

class CatalogueTest {
    private static Jars jars;

    @TempDir
    Path folder;

    @BeforeAll
    static void compile(@TempDir Path scratch) throws IOException {
        jars = new Jars(scratch, """
                public static class Good implements Smoother {
                    public String name() { return "good"; }
                    public String help() { return "helps"; }
                    public Relaxation prepare(Level level) { return new Sweeper(); }
                }
                public static class Sweeper implements Smoother.Relaxation { public void sweep() { Library.run(); } }
                public static class Library { static void run() { throw new ArithmeticException("boom"); } }
                public static class Twin extends Good {}
                public static class Both implements Restriction, Prolongation {
                    public String name() { return "good"; }
                    public String help() { return ""; }
                    public Transfer restriction(Coarsening c) { return null; }
                    public Transfer prolongation(Coarsening c) { return null; }
                }
                public static class Needy extends Library implements Smoother {
                    public String name() { return "needy"; }
                    public String help() { return ""; }
                    public Relaxation prepare(Level level) { return null; }
                }
                public static class Kindless implements Plugin {
                    public String name() { return "kindless"; }
                    public String help() { return ""; }
                }
                public static class Fussy extends Good { public Fussy(int argument) {} }
                public static class Auto extends Good { public String name() { return "auto"; } }
                public static class BadStart extends Good { public BadStart() { throw new IllegalStateException("boom"); } }
                public static class BadStatic extends Good { static int n = Integer.parseInt("boom"); }
                public static class BadName extends Good { public String name() { throw new IllegalStateException("boom"); } }
                """);
    }

    @Test
    void findsEachKindInAFolderOfJarsEvenIfNamedTwice() throws IOException {
        Path jar =
                jars.pack(Files.createDirectory(folder.resolve("my plugins")).resolve("a.jar"), ".*", "Good", "Both");
        String place = jar.toRealPath().toString();
        assertThat(Catalogue.load(List.of(jar.getParent(), jar)).entries())
                .filteredOn(entry -> entry.name().equals("good"))
                .extracting(Entry::kind, Entry::jar)
                .containsExactly(tuple("prolongation", place), tuple("restriction", place), tuple("smoother", place));
    }

    @Test
    void namesAPathThatHoldsNoPlugins() throws IOException {
        assertRefused(Files.writeString(folder.resolve("broken.jar"), "not a jar"), "broken.jar", "not a readable jar");
        assertRefused(folder.resolve("absent.jar"), "absent.jar", "no such");
        assertRefused(Files.createDirectory(folder.resolve("empty")), "empty", "holds no jar");
        assertRefused(jars.pack(folder.resolve("bare.jar"), ".*"), "bare.jar", "META-INF/services");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Needy | needs the class outside.All$Library
            Absent | no such class
            Sweeper | does not implement
            Kindless | of no kind
            Fussy | public constructor that takes nothing
            Auto | cannot be named
            Twin | and so is outside.All$Good
            """)
    void namesJarAndClassOfAPluginThatCannotBeUsed(String plugin, String cause) throws IOException {
        assertRefused(jars.pack(folder.resolve("a.jar"), "(?!Library).*", "Good", plugin), "a.jar", plugin, cause);
    }

    @Test
    void oneClassInTwoJarsIsRefused() throws IOException {
        jars.pack(folder.resolve("v1.jar"), "Good|Sweeper", "Good");
        jars.pack(folder.resolve("v2.jar"), "Good|Sweeper", "Good");
        assertRefused(folder, "v1.jar", "v2.jar", "outside.All$Good");
    }

    @ParameterizedTest
    @CsvSource({"BadStart", "BadStatic", "BadName"})
    void namesJarAndClassOfAPluginThatThrowsOnLoading(String plugin) throws IOException {
        Path jar = jars.pack(folder.resolve("a.jar"), ".*", plugin);
        assertThatThrownBy(() -> Catalogue.load(List.of(jar)))
                .isInstanceOf(PluginException.class)
                .hasMessageContainingAll("a.jar", plugin, "boom");
    }

    @ParameterizedTest
    @CsvSource({".*, boom", "Good|Sweeper, needs the class outside.All$Library"})
    void findsTheJarInAStackTrace(String packed, String cause) throws IOException {
        Catalogue catalogue = Catalogue.load(List.of(jars.pack(folder.resolve("a.jar"), packed, "Good")));
        Smoother smoother = catalogue
                .forRun(new RunSettings(Settings.empty().with("smoother", "good")))
                .named("smoother", Smoother.class)
                .orElseThrow();
        Throwable thrown = new CompletionException(
                catchThrowable(() -> smoother.prepare(null).sweep()));
        assertThat(catalogue.blame(thrown).orElseThrow()).hasMessageContainingAll("a.jar", "outside.All$", cause);
        assertThat(catalogue.blame(new IllegalStateException())).isEmpty();
        assertThat(catalogue.blame(new InputException("key", "wrong"))).isEmpty();
    }

    private static void assertRefused(Path path, String... naming) {
        assertThatThrownBy(() -> Catalogue.load(List.of(path)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(naming);
    }
}
