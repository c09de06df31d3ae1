package org.taugrid.plugins.standard.internal.smoother;

import java.util.List;
import java.util.stream.IntStream;
import org.taugrid.spi.Level;
import org.taugrid.spi.Smoother;

/** Zebra relaxation along each axis in turn, for a strong direction that changes from place to place. */
public final class AlternatingZebra implements Smoother {
    @Override
    public String name() {
        return "alternating-zebra";
    }

    @Override
    public String help() {
        return "zebra lines along x, then y, then z";
    }

    @Override
    public Relaxation prepare(Level level) {
        List<Lines> directions = IntStream.range(0, level.dimension())
                .mapToObj(axis -> new Lines(level, axis, true))
                .toList();
        return new Relaxation() {
            @Override
            public void update() {
                directions.forEach(Lines::update);
            }

            @Override
            public void sweep() {
                directions.forEach(Lines::sweep);
            }
        };
    }
}
