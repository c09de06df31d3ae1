package org.taugrid.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taugrid.internal.parallel.Workers;
import org.taugrid.problem.Domain;

class PassTest {
    /** Each stage counts its visits to a row, and finds the rows in reach neither behind nor ahead of its turn. */
    @ParameterizedTest
    @CsvSource({
        "300, 400, 0, 1",
        "300, 400, 0, 3",
        "200, 90, 70, 1",
        "200, 90, 70, 2",
        "900, 37, 120, 3",
        "20, 20, 60, 2"
    })
    void stagesSeeWhatTheyWouldOneAfterAnother(long nx, long ny, long nz, int threads) {
        Lattice lattice = Lattice.over(nz == 0 ? Domain.box(0, 1, 0, 1) : Domain.box(0, 1, 0, 1, 0, 1), nx, ny, nz);
        Layout layout = new Layout(lattice, lattice.corners(lattice.allCells()));
        Pass pass = new Pass(layout, Workers.eager(threads));
        Random random = new Random(nx + threads);
        int[] visits = new int[layout.spanCount()];
        int stages = 7;
        for (int stage = 0; stage < stages; stage++) {
            int turn = stage;
            int reach = random.nextInt(4);
            pass.add(
                    (first, end, worker) -> {
                        for (int span = first; span < end; span++) {
                            visit(layout, span, reach, turn, visits);
                        }
                    },
                    reach);
        }
        pass.flush();
        assertThat(visits).containsOnly(stages);
    }

    private static void visit(Layout layout, int span, int reach, int turn, int[] visits) {
        Span own = layout.span(span);
        for (int dz = -reach; dz <= reach; dz++) {
            for (int dy = -reach; dy <= reach; dy++) {
                int other = layout.spanAt(0, own.j() + dy, own.k() + dz);
                if (other >= 0 && visits[other] != turn && visits[other] != turn + 1) {
                    throw new AssertionError("stage " + turn + " at " + own + " met " + layout.span(other));
                }
            }
        }
        visits[span]++;
    }
}
