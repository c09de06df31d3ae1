package org.taugrid.adaptivity.internal.layers;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.taugrid.internal.index.Frame;

/**
 * The least-squares curve t = a + b s + c s² through some spots, in the frame of their principal axis.
 *
 * @param thickness the root mean square distance of the spots from it, their own size included
 */
record Parabola(Frame frame, double a, double b, double c, double thickness) {
    static Parabola through(List<Ridges.Spot> spots) {
        double x = mean(spots, Ridges.Spot::x);
        double y = mean(spots, Ridges.Spot::y);
        double spread = mean(spots, spot -> square(spot.x() - x) - square(spot.y() - y));
        double skew = mean(spots, spot -> (spot.x() - x) * (spot.y() - y));
        Parabola axis = new Parabola(Frame.turned(x, y, Math.atan2(2 * skew, spread) / 2), 0, 0, 0, 0);

        // On the principal axis the means of s, t and s t vanish, which leaves two equations.
        double s2 = mean(spots, spot -> square(axis.along(spot)));
        double s3 = mean(spots, spot -> square(axis.along(spot)) * axis.along(spot));
        double s4 = mean(spots, spot -> square(square(axis.along(spot))));
        double c = mean(spots, spot -> square(axis.along(spot)) * axis.distance(spot)) / (s4 - s2 * s2 - s3 * s3 / s2);
        Parabola curve = Double.isFinite(c) ? new Parabola(axis.frame, -c * s2, -c * s3 / s2, c, 0) : axis;
        double thickness = Math.sqrt(mean(spots, spot -> square(curve.distance(spot)) + square(spot.spacing())));
        return new Parabola(curve.frame, curve.a, curve.b, curve.c, thickness);
    }

    private static double mean(List<Ridges.Spot> spots, ToDoubleFunction<Ridges.Spot> function) {
        double sum = 0;
        double weight = 0;
        for (Ridges.Spot spot : spots) {
            sum += spot.cost() * function.applyAsDouble(spot);
            weight += spot.cost();
        }
        return sum / weight;
    }

    private static double square(double value) {
        return value * value;
    }

    double along(Ridges.Spot spot) {
        return frame.cos() * (spot.x() - frame.x()) + frame.sin() * (spot.y() - frame.y());
    }

    double distance(Ridges.Spot spot) {
        return frame.cos() * (spot.y() - frame.y()) - frame.sin() * (spot.x() - frame.x()) - height(along(spot));
    }

    private double height(double s) {
        return a + s * (b + s * c);
    }

    /** Returns the least and the greatest s that some spots reach. */
    double[] ends(List<Ridges.Spot> spots) {
        return new double[] {
            spots.stream()
                    .mapToDouble(spot -> along(spot) - spot.length() / 2)
                    .min()
                    .orElse(0),
            spots.stream()
                    .mapToDouble(spot -> along(spot) + spot.length() / 2)
                    .max()
                    .orElse(0)
        };
    }

    /** Returns the angle between the curve and its chord over a length. */
    double bend(double length) {
        return Math.abs(c) * length;
    }

    /** Returns the same, or 0 if the curve strays from the chord by less than its thickness. */
    double clearBend(double length) {
        return bend(length) * length / 4 > thickness ? bend(length) : 0;
    }

    double chordLength(double from, double to) {
        return Math.hypot(to - from, height(to) - height(from));
    }

    /** Returns the frame along the chord between two values of s, moved halfway to the curve. */
    Frame chord(double from, double to) {
        double s = (from + to) / 2;
        double t = (height(from) + height(to) + 2 * height(s)) / 4;
        double angle = Math.atan2(frame.sin(), frame.cos()) + Math.atan(b + 2 * c * s);
        return Frame.turned(frame.worldX(s, t), frame.worldY(s, t), angle);
    }
}
