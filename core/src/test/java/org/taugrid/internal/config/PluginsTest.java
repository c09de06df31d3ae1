package org.taugrid.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.taugrid.problem.InputException;
import org.taugrid.settings.Settings;
import org.taugrid.spi.Demand;
import org.taugrid.spi.PluginException;
import org.taugrid.spi.Restriction;
import org.taugrid.spi.Smoother;

class PluginsTest {
    private static final Demand EASY = demand(false);
    private static final Demand HARD = demand(true);
    private static Catalogue catalogue;

    private RunSettings settings;

    @BeforeAll
    static void load(@TempDir Path scratch) throws IOException {
        Jars jars = new Jars(scratch, """
                public abstract static class Base implements Smoother, java.util.function.Supplier<Object> {
                    Object state;
                    public Object get() { return state; }
                    public String name() { return getClass().getSimpleName().toLowerCase(Locale.ROOT); }
                    public String help() { return ""; }
                    public Relaxation prepare(Level level) { return null; }
                }
                public static class Cheap extends Base {
                    static final Parameter<Double> WEIGHT = Parameter.number("weight", "").within(0, 2).orElse(0.8);
                    public List<Parameter<?>> parameters() { return List.of(WEIGHT); }
                    public void configure(Arguments arguments) { state = arguments.get(WEIGHT); }
                    public int bid(Demand demand) { return 10; }
                    public Optional<String> objection(Demand demand) {
                        return demand.isHard() ? Optional.of("too hard") : Optional.empty();
                    }
                }
                public static class Sturdy extends Base { public int bid(Demand demand) { return 5; } }
                public static class Tough extends Sturdy {}
                public static class Faulty extends Base {
                    public void configure(Arguments arguments) { throw new IllegalStateException("boom"); }
                }
                public static class Wired extends Base {
                    @jakarta.inject.Inject void receive(CharSequence service) { state = service; }
                    public List<com.google.inject.Module> modules() {
                        return List.of(binder -> binder.bind(CharSequence.class).toInstance(new StringBuilder()));
                    }
                }
                public static class Unwired extends Base { @com.google.inject.Inject Runnable service; }
                """);
        Path jar = jars.pack(scratch.resolve("a.jar"), ".*", "Tough", "Sturdy", "Cheap", "Faulty", "Wired", "Unwired");
        catalogue = Catalogue.load(List.of(jar));
    }

    private static Demand demand(boolean hard) {
        return (Demand) Proxy.newProxyInstance(
                Demand.class.getClassLoader(), new Class<?>[] {Demand.class}, (self, method, arguments) -> hard);
    }

    private Plugins run(String... keysAndValues) {
        Settings given = Settings.empty();
        for (int n = 0; n < keysAndValues.length; n += 2) {
            given = given.with(keysAndValues[n], keysAndValues[n + 1]);
        }
        settings = new RunSettings(given);
        return catalogue.forRun(settings);
    }

    private static Object state(Plugins plugins, String key) {
        return ((Supplier<?>) plugins.named(key, Smoother.class).orElseThrow()).get();
    }

    @Test
    void eachKeyConfiguresAnInstanceOfItsOwn() {
        Plugins plugins = run("first", "Cheap", "First.Weight", "3/2", "second", "cheap");
        assertThat(state(plugins, "second")).isEqualTo(0.8);
        assertThat(state(plugins, "first")).isEqualTo(1.5);
        assertThat(state(plugins, "second")).isEqualTo(0.8);
        assertThat(settings.resolved()).containsEntry("first", "cheap").containsEntry("second.weight", "0.8");
    }

    @Test
    void autoTakesTheBestBidWithoutAnObjectionAndRecordsOnlyTheLast() {
        Plugins plugins = run("smoother", "Auto");
        assertThat(plugins.choose("smoother", Smoother.class, EASY).name()).isEqualTo("cheap");
        assertThat(settings.resolved()).containsOnlyKeys("smoother", "smoother.weight");
        assertThat(plugins.choose("smoother", Smoother.class, HARD).name()).isEqualTo("sturdy");
        assertThat(plugins.named("smoother", Smoother.class)).isEmpty();
        assertThat(settings.resolved()).containsOnlyKeys("smoother").containsValue("sturdy");
    }

    @Test
    void anOfferMayComeToNothing() {
        assertThat(run().offer("key", Restriction.class, EASY)).isEmpty();
        assertThat(settings.resolved()).containsEntry("key", "none");
        assertThat(run("key", "None").offer("key", Smoother.class, EASY)).isEmpty();
    }

    @Test
    void refusesWhatCannotBeUsed() {
        assertRefused(run("smoother", "cheep"), "there are cheap, faulty, sturdy", "did you mean 'cheap'");
        assertRefused(run("smoother", "none"), "a run needs a smoother");
        assertRefused(run("smoother", "cheap"), "smoother: cheap cannot serve this problem: too hard");
        assertRefused(run("smoother", "cheap", "smoother.wieght", "1"), "did you mean 'smoother.weight'");
        assertRefused(run("smoother", "cheap", "smoother.weight", "3"), "smoother.weight: must be from 0 to 2");
        assertRefused(run("smoother", "sturdy", "smoother.weight", "1"), "takes no parameters");
        assertRefused(run("smoother.weight", "1"), "smoother.weight: not used while smoother is auto");
    }

    @Test
    void servicesAreSharedWithinARunAndNotBetweenRuns() {
        Plugins plugins = run("first", "wired", "second", "wired");
        assertThat(state(plugins, "first"))
                .isInstanceOf(StringBuilder.class)
                .isSameAs(state(plugins, "second"))
                .isNotSameAs(state(run("first", "wired"), "first"));
    }

    @Test
    void aPluginThatFailsIsNamed() {
        assertThatThrownBy(() -> state(run("key", "faulty"), "key"))
                .isInstanceOf(PluginException.class)
                .hasMessageContainingAll("a.jar", "outside.All$Faulty", "boom");
        assertThatThrownBy(() -> state(run("key", "unwired"), "key"))
                .isInstanceOf(PluginException.class)
                .hasMessageContainingAll("a.jar", "outside.All$Unwired", "Runnable");
    }

    private static void assertRefused(Plugins plugins, String... naming) {
        assertThatThrownBy(() -> plugins.choose("smoother", Smoother.class, HARD))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(naming);
    }

    @Test
    void aClosedCatalogueHasLetGoOfItsJars() {
        Catalogue own =
                Catalogue.load(List.of(Path.of(catalogue.entries().get(0).jar())));
        ClassLoader loader = own.entries().get(0).plugin().getClass().getClassLoader();
        String file = own.entries().get(0).plugin().getClass().getName().replace('.', '/') + ".class";
        assertThat(loader.getResource(file)).isNotNull();
        own.close();
        assertThat(loader.getResource(file)).isNull();
    }
}
