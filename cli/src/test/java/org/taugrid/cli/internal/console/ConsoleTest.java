package org.taugrid.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ConsoleTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    @Timeout(60)
    void aTerminalGetsAStatusThatFitsAndIsErased() throws InterruptedException {
        try (Console console = new Console(System.out, new PrintStream(err), 20)) {
            console.status("a status that is too long for the terminal");
            while (err.size() == 0) {
                Thread.sleep(20);
            }
            console.line("stays");
        }
        String[] pieces = err.toString().split("\r\u001b\\[K");
        assertThat(pieces[1]).hasSize(19).contains("a status");
        assertThat(pieces).contains("stays" + System.lineSeparator());
    }

    @Test
    void figuresAreRoundedAcrossDecades() {
        assertThat(Figures.scientific(9.996e-5)).isEqualTo("1.00e-04");
        assertThat(Figures.scientific(-0.5)).isEqualTo("-5.00e-01");
        assertThat(Figures.scientific(1.234e300)).isEqualTo("1.23e+300");
        assertThat(Figures.scientific(Double.NaN)).isEqualTo("-");
        assertThat(Figures.count(1048576)).isEqualTo("1,048,576");
        assertThat(Figures.count(999)).isEqualTo("999");
        assertThat(Figures.clock(125)).isEqualTo("2:05");
    }
}
