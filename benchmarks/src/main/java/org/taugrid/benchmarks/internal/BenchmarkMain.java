package org.taugrid.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind benchmarks/run. */
@Command(name = "benchmarks/run", description = "Times TauGrid and its peers turn about; see docs/speed.md.")
public final class BenchmarkMain implements Callable<Integer> {
    private static final Path PAGE = Path.of("docs/speed.md");

    @Parameters(paramLabel = "ROW", description = "Rows, or the beginnings of their names. Default: all but flat-270m.")
    List<String> asked = new ArrayList<>();

    @Option(names = "--rounds", description = "Rounds of each row. Default: 3.")
    int rounds = 3;

    @Option(names = "--quick", description = "Small grids: checks the benchmark, measures nothing worth keeping.")
    boolean quick;

    @Option(names = "--write", description = "Puts the rows that were run into docs/speed.md.")
    boolean write;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new BenchmarkMain()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        List<String> names = List.copyOf(new Comparisons(quick, 1).byName().keySet());
        for (String word : asked) {
            if (names.stream().noneMatch(name -> selects(word, name))) {
                return refuse("no row is called " + word + "; there are " + String.join(", ", names));
            }
        }
        if (rounds < 1 || quick && write) {
            return refuse(
                    rounds < 1 ? "--rounds must be at least 1" : "--write takes full-size figures, not --quick ones");
        }
        double bandwidth = Programs.inLauncher(Bandwidth.class, "").get("bandwidth");
        String hardware = hardware(bandwidth);
        System.out.print(hardware + "\n\n" + Table.HEAD);
        int status = 0;
        for (Map.Entry<String, Comparisons.Round> row :
                new Comparisons(quick, bandwidth).byName().entrySet()) {
            String name = row.getKey();
            if (asked.isEmpty()
                    ? name.equals(Comparisons.OPTIONAL)
                    : asked.stream().noneMatch(word -> selects(word, name))) {
                continue;
            }
            String lines;
            try {
                Table table = new Table(name);
                for (int round = 0; round < rounds; round++) {
                    row.getValue().run(table);
                }
                lines = table.markdown();
            } catch (IOException failure) {
                System.err.println(name + ": " + failure.getMessage());
                lines = "| `" + name + "` | failed, or did not reach equal accuracy | | | | |\n";
                status = 1;
            }
            System.out.print(lines);
            if (write) {
                Files.writeString(PAGE, Page.rewritten(Files.readString(PAGE), hardware, lines, names));
            }
        }
        return status;
    }

    private static boolean selects(String word, String name) {
        return name.equals(word) || name.startsWith(word) && !name.equals(Comparisons.OPTIONAL);
    }

    private static int refuse(String message) {
        System.err.println("benchmarks/run: " + message);
        return 2;
    }

    private static String hardware(double bandwidth) throws IOException {
        double kibibytes = Double.parseDouble(entry("/proc/meminfo", "MemTotal").replace(" kB", ""));
        return entry("/proc/cpuinfo", "model name") + ", "
                + Runtime.getRuntime().availableProcessors() + " cores, "
                + Math.round(kibibytes / (1 << 20)) + " GiB, Java " + System.getProperty("java.version")
                + ". Two threads stream "
                + Timings.digits(bandwidth / 1e9) + " GB/s.";
    }

    private static String entry(String file, String key) throws IOException {
        return Files.readAllLines(Path.of(file)).stream()
                .filter(line -> line.startsWith(key))
                .map(line -> line.substring(line.indexOf(':') + 1).trim())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
    }
}
