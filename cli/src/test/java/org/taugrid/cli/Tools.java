package org.taugrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Outside programs that judge the files. A test is skipped where its program is missing, but never in CI. */
public final class Tools {
    public static final Path CHECKOUT = Path.of(System.getProperty("taugrid.checkout", ".."));

    private Tools() {}

    /** Runs a Python script that may import meshio and vtk, and returns what it prints. */
    public static String python(String script, Path file) throws Exception {
        String python = require(
                "Python with meshio and vtk",
                onPath("python3").filter(Tools::hasReaders).findFirst());
        return output(List.of(python, "-c", script, file.toString()));
    }

    /** Loads a page in headless Chromium, runs the body of an async function in it, and returns what that returns. */
    public static String browse(Path page, String script) throws Exception {
        String browser = require(
                "chromium",
                onPath("chromium", "chromium-browser", "google-chrome").findFirst());
        Path probe = page.resolveSibling("probe.html");
        // The load event, and with it the dump, waits for the held frame's document to be closed.
        String harness = """
                <script>
                const faults = [];
                addEventListener('error', e => faults.push(e.message));
                addEventListener('unhandledrejection', e => faults.push(e.reason));
                const held = document.documentElement.appendChild(document.createElement('iframe')).contentDocument;
                held.open();
                addEventListener('DOMContentLoaded', async () => {
                  const answer = await (async () => { %s })().catch(fault => faults.push(fault.stack));
                  document.documentElement.dataset.answer = faults.length ? 'FAULT ' + faults : answer;
                  held.close();
                });
                </script>
                """.formatted(script);
        Files.writeString(probe, Files.readString(page).replace("<body>", "<body>" + harness));
        List<String> command = new ArrayList<>(List.of(
                browser,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--window-size=1280,900",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--dump-dom",
                probe.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        String[] parts = output(command).split("data-answer=\"", 2);
        assertThat(parts).as("the script's answer").hasSize(2);
        return parts[1].substring(0, parts[1].indexOf('"'));
    }

    private static String require(String what, Optional<String> found) {
        assumeTrue(found.isPresent() || System.getenv("CI") != null, what + " is not installed");
        return found.orElseThrow(() -> new AssertionError(what + " is not installed"));
    }

    private static Stream<String> onPath(String... names) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .map(Path::toString);
    }

    private static boolean hasReaders(String python) {
        String probe = "from importlib.util import find_spec as f; print(bool(f('meshio') and f('vtkmodules')))";
        try {
            return output(List.of(python, "-c", probe)).equals("True");
        } catch (IOException | InterruptedException | AssertionError e) {
            return false;
        }
    }

    private static String output(List<String> command) throws IOException, InterruptedException {
        Path out = Files.createTempFile("taugrid", ".out");
        Path err = Files.createTempFile("taugrid", ".err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended").isTrue();
            assertThat(process.exitValue()).as(Files.readString(err)).isZero();
            return Files.readString(out).strip();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }
}
