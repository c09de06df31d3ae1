package org.taugrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.taugrid.TauGrid;

class SparkTaskTest {
    @Test
    @Timeout(60)
    void aKilledTaskStopsItsSolveAndWritesNothing(@TempDir Path folder) {
        SparkTask endless = new SparkTask(
                List.of("equation.source=1", "grid.cells=512", "solver.cycles=1000000000"), List.of(), Map.of());
        assertThatThrownBy(() -> endless.solveWith(TauGrid.create(), () -> true, folder))
                .isInstanceOf(CancellationException.class);
        assertThat(folder).isEmptyDirectory();
    }
}
