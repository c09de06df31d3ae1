package org.taugrid.internal.operator.stencil;

import static org.taugrid.internal.geometry.LeastSquares.add;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taugrid.internal.geometry.LeastSquares;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.FittedCell;
import org.taugrid.internal.mesh.Link;

/**
 * The fluxes σ·N through the facets of a {@link FittedCell}, σ = A grad u, as forms: weights on its corners' values, and then a
 * constant. Within one material the gradient comes from that material's corners alone, which keeps the error free of the contrast.
 * Across a flat jump with normal n, the tangential gradient g and q = n·σ are continuous, so along each edge e
 *
 * <pre>
 *   Δu / h = g·e + (n·e) ⟨(q − n·A g) / n·A n⟩ + R q / h,
 * </pre>
 *
 * with ⟨⟩ the mean along the edge and R any resistance. g and q are fitted to all the edges, each weighted by its conductance. The
 * fluxes are exact if u is linear on either side.
 */
final class CellFluxes {
    /** The weight of a condition on the normal flux beside that of an edge: it only settles what the edges leave open. */
    private static final double LAST_RESORT = 1e-4;

    private final FittedCell cell;
    private final CellMaterials materials;
    private final double[] u;
    private final int dimension;
    private final int length;

    /** The normal of the one jump that parts the cell in two, toward the group without corner 0; zero if there is no such jump. */
    private final double[] normal = new double[3];

    private final double[][] tangents = new double[2][];
    private double sheet;
    private double[][] model = {};

    /** Takes the solution at the corners, which a nonlinear problem is linearized about. */
    CellFluxes(FittedCell cell, int dimension, CellMaterials materials, double[] u) {
        this.cell = cell;
        this.dimension = dimension;
        this.materials = materials;
        this.u = u;
        length = u.length + 1;
        int all = (1 << u.length) - 1;
        int others = all & ~cell.group(0);
        if (cell.valued == all && others != 0 && cell.group(Integer.numberOfTrailingZeros(others)) == others) {
            findJump();
        }
    }

    private boolean isFirst(int corner) {
        return (cell.group(0) >> corner & 1) != 0;
    }

    private void findJump() {
        double[] area = new double[1];
        cell.forEachEdge((corner, axis) -> {
            if (cell.link(corner, axis).kind() != Link.Kind.OPEN) {
                double[] facet = cell.facet(corner, axis);
                boolean parts = cell.link(corner, axis).kind() == Link.Kind.JUMP
                        && isFirst(corner) != isFirst(corner | 1 << axis);
                add(normal, isFirst(corner) ? 1 : -1, facet);
                area[0] += parts ? Vectors.length(facet) : Double.POSITIVE_INFINITY;
            }
        });
        double size = Vectors.length(normal);
        Arrays.setAll(normal, a -> size > area[0] / 2 ? normal[a] / size : 0);
        if (!hasJump()) {
            return;
        }
        tangents[0] = Vectors.unit(Vectors.cross(
                normal, dimension == 2 || Math.abs(normal[2]) < 0.5 ? Vectors.along(2, 1) : Vectors.along(0, 1)));
        tangents[1] = Vectors.cross(normal, tangents[0]);
        cell.forEachEdge(
                (corner, axis) -> sheet += sources(corner, axis) * Vectors.length(cell.facet(corner, axis)) / area[0]);
        LeastSquares fit = new LeastSquares(dimension, length);
        cell.forEachEdge((corner, axis) -> {
            Profile edge = new Profile(corner, axis);
            fit.add(1 / edge.resistivity, edge.row, edge.slope);
        });
        model = fit.solve();
    }

    double source(double[] position) {
        return materials.source(position);
    }

    boolean hasJump() {
        return Vectors.dot(normal, normal) > 0;
    }

    private double sources(int corner, int axis) {
        return cell.link(corner, axis).passages().stream()
                .mapToDouble(passage -> materials.sheet(cell, corner, axis, passage, direction(axis))[1])
                .sum();
    }

    private double[] direction(int axis) {
        return hasJump() ? normal : Vectors.along(axis, 1);
    }

    /** Returns ∂u along an edge. */
    private double[] slope(int corner, int axis) {
        double[] form = new double[length];
        form[corner | 1 << axis] = 1 / cell.side(axis);
        form[corner & ~(1 << axis)] = -1 / cell.side(axis);
        return form;
    }

    /** An edge's equation: row · (q, g) = slope, with q on the side of corner 0. With no flat jump, n is the edge's own direction. */
    private final class Profile {
        final double[] row = new double[3];
        final double[] slope;
        double resistivity;

        /** The resistivity of the interfaces and thin layers on it, and that of the materials at its ends. */
        double ofSheets;

        double ofEnds;

        private final int low;
        private final int axis;
        private final List<Layer> layers = new ArrayList<>();

        Profile(int low, int axis) {
            this.low = low;
            this.axis = axis;
            Link link = cell.link(low, axis);
            slope = slope(low, axis);
            double[] n = direction(axis);
            double sign = !hasJump() || isFirst(low) ? 1 : -1;
            // How far n·σ has fallen below q.
            double fallen = sign > 0 ? 0 : link.kind() == Link.Kind.OPEN ? sheet : sources(low, axis);
            for (int piece = 0; piece < link.pieces().size(); piece++) {
                for (Link.Passage passage : link.passages()) {
                    if (passage.piece() == piece) {
                        double[] own = materials.sheet(cell, low, axis, passage, n);
                        double resistance = own[0] / cell.side(axis);
                        row[0] += sign * resistance;
                        slope[length - 1] += sign * resistance * (fallen + sign * own[1] / 2);
                        resistivity += resistance / Math.max(1e-9, Math.abs(n[axis]));
                        ofSheets += resistance;
                        fallen += sign * own[1];
                    }
                }
                Link.Stretch stretch = link.pieces().get(piece);
                double way = link.pieces().size() == 1
                        ? 0.5
                        : (double) piece / (link.pieces().size() - 1);
                double here = u[low] + way * (u[low | 1 << axis] - u[low]);
                double[][] diffusion = materials.diffusion(cell, cell.surfacePoint(), stretch.position(), here);
                double[] pull = Vectors.times(diffusion, n);
                double own = stretch.length() / Math.max(Vectors.dot(pull, n), 1e-100);
                layers.add(new Layer(stretch, diffusion, resistivity + own / 2, fallen));
                resistivity += own;
                boolean inner = piece > 0 && piece < link.pieces().size() - 1;
                ofSheets += inner ? own : 0;
                ofEnds += inner ? 0 : own;
                row[0] += n[axis] * own;
                slope[length - 1] += n[axis] * own * fallen;
                for (int t = 1; t < dimension && hasJump(); t++) {
                    row[t] += stretch.length() * tangents[t - 1][axis]
                            - n[axis] * own * Vectors.dot(pull, tangents[t - 1]);
                }
            }
        }

        double shareOfSheets() {
            return ofSheets / (ofSheets + ofEnds);
        }

        /**
         * What enters the edge's surroundings from the side divides between its ends as a current does, in the ratio φ of the resistances,
         * and not at the jump. Returns this cell's part of ∫ (φ − [beyond the jump]) (div σ across the edge), which the high end so gains.
         * Unless {@code whole}, every layer conducts along the jump as the poorest does.
         */
        double[] handedOver(boolean whole) {
            double least = layers.stream()
                    .mapToDouble(layer -> layer.diffusion[axis][axis])
                    .min()
                    .orElseThrow();
            double[] outward = new double[3];
            for (int b = 0; b < dimension; b++) {
                outward[b] = b == axis ? 0 : Slots.side(low, b) * (dimension == 2 ? 1 : cell.side(3 - axis - b) / 2);
            }
            double[] sum = new double[length];
            double start = 0;
            for (Layer layer : layers) {
                double share = layer.stretch.length();
                double beyond = Math.max(
                        0, Math.min(share, start + share - cell.link(low, axis).share()));
                double weight = cell.side(axis) * (share * layer.resistivity / resistivity - beyond);
                start += share;
                double part = whole || least == 0 ? 1 : least / layer.diffusion[axis][axis];
                // σ = A (g + n (q − n·A g) / n·A n)
                double[] pull = Vectors.times(layer.diffusion, outward);
                double[] across = Vectors.times(layer.diffusion, normal);
                double[] weights = {Vectors.dot(pull, normal) / Math.max(1e-100, Vectors.dot(across, normal)), 0, 0};
                for (int t = 1; t < dimension; t++) {
                    weights[t] =
                            (Vectors.dot(pull, tangents[t - 1]) - weights[0] * Vectors.dot(across, tangents[t - 1]))
                                    * part;
                }
                add(sum, weight, LeastSquares.dot(weights, model));
                double source = materials.source(layer.stretch.position());
                sum[length - 1] -= weight
                        * ((Double.isNaN(source) ? 0 : part * source * Math.abs(plainFacet(low, axis)))
                                + weights[0] * layer.fallen);
            }
            return sum;
        }
    }

    /** A stretch of an edge, with the resistivity from the low end to its middle and how far n·σ is below q in it. */
    private record Layer(Link.Stretch stretch, double[][] diffusion, double resistivity, double fallen) {}

    /** Returns σ·N through the facet of a corner toward its neighbour along an axis, unless that is a Neumann or Robin wall. */
    double[] flux(int corner, int axis) {
        Link link = cell.link(corner, axis);
        int low = corner & ~(1 << axis);
        double[] facet = cell.facet(corner, axis);
        double[] flux = new double[length];
        double plain = plainFacet(corner, axis);
        if (link.kind() == Link.Kind.OPEN) {
            double[][] diffusion = diffusion(low, axis);
            double[] pull = Vectors.times(diffusion, facet);
            double own = pull[axis];
            add(flux, own + materials.makeweight(cell, low, axis) * plain * diffusion[axis][axis], slope(corner, axis));
            pull[axis] = 0;
            if (Vectors.length(pull) > 1e-12 * Math.abs(own)) {
                add(flux, 1, LeastSquares.dot(pull, gradient(corner)));
            }
        } else if (link.kind() != Link.Kind.JUMP) {
            double conductivity =
                    materials.diffusion(cell, low, axis, link.pieces().get(0).position(), u[corner])[axis][axis];
            double area = link.kind() == Link.Kind.WALL ? plain : facet[axis];
            add(flux, conductivity * (area + materials.makeweight(cell, low, axis) * plain), slope(corner, axis));
        } else if (hasJump()) {
            Profile edge = new Profile(low, axis);
            double area = Vectors.length(facet);
            add(flux, isFirst(corner) ? area : -area, model[0]);
            flux[length - 1] += isFirst(corner) ? 0 : area * sources(low, axis);
            // What the fit leaves over is conducted by the edge alone, or some values would be free to oscillate.
            add(flux, plain / edge.resistivity, edge.slope);
            add(flux, -plain / edge.resistivity, LeastSquares.dot(edge.row, model));

        } else {
            Profile edge = new Profile(low, axis);
            // A sheet conducts by its true area, since u may fall by as much across it on any grid.
            double thinning =
                    edge.ofSheets * (Math.abs(plain) / Math.max(1e-9 * Math.abs(plain), Vectors.length(facet)) - 1);
            add(flux, plain / (edge.resistivity + thinning), edge.slope);
            flux[length - 1] += corner == low ? 0 : Vectors.length(facet) * sources(low, axis);
        }
        if (link.kind() == Link.Kind.JUMP) {
            double ratio = materials.circumference(cell, cell.facetCentre(low, axis))
                    / materials.circumference(cell, cell.surfacePoint());
            Arrays.setAll(flux, n -> ratio * flux[n]);
        }
        return flux;
    }

    /** Returns the facet that an edge would have if nothing were fitted, along the edge. */
    private double plainFacet(int corner, int axis) {
        return -Slots.side(corner, axis)
                * cell.side((axis + 1) % dimension)
                / 2
                * (dimension == 3 ? cell.side((axis + 2) % 3) / 2 : 1);
    }

    /** Returns the conductance of such a facet on an edge that crosses the jump. */
    double plainConductance(int corner, int axis) {
        return Math.abs(plainFacet(corner, axis))
                / cell.side(axis)
                / new Profile(corner & ~(1 << axis), axis).resistivity;
    }

    /** Returns what a corner gains on such an edge by {@link Profile#handedOver}. */
    double[] handedOver(int corner, int axis, boolean whole) {
        double[] gain = new double[length];
        Profile edge = new Profile(corner & ~(1 << axis), axis);
        // It rests on a common tangential gradient, which a resistance ends.
        add(gain, -Slots.side(corner, axis) * (1 - edge.shareOfSheets()), edge.handedOver(whole));
        return gain;
    }

    /** Returns R / (R + h / a): how far a resistance R on an edge outweighs that of a cell of the poorer material beside it. */
    double insulation(int corner, int axis) {
        Profile edge = new Profile(corner & ~(1 << axis), axis);
        double poorest = Math.min(
                edge.layers.get(0).diffusion[axis][axis],
                edge.layers.get(edge.layers.size() - 1).diffusion[axis][axis]);
        return edge.ofSheets * poorest / (1 + edge.ofSheets * poorest);
    }

    /** Returns the part of a vector that lies along the jump. */
    double[] tangential(double[] vector) {
        return Vectors.plus(vector, -Vectors.dot(vector, normal), normal);
    }

    /** Receives the equation direction · grad u = form. */
    interface SlopeVisitor {
        void visit(double weight, double[] direction, double[] form);
    }

    /** Visits what is known of the gradient on one side of the jump, given a corner there and the axis of an edge from it that crosses. */
    void forEachSlope(int member, int across, SlopeVisitor visitor) {
        cell.forEachEdge((corner, axis) -> {
            if (isFirst(corner) == isFirst(member) && cell.link(corner, axis).kind() == Link.Kind.OPEN) {
                visitor.visit(1, Vectors.along(axis, 1), slope(corner, axis));
            }
        });
        List<Link.Stretch> pieces = cell.link(member, across).pieces();
        double[] position =
                pieces.get((member >> across & 1) * (pieces.size() - 1)).position();
        double[] pull = Vectors.times(materials.diffusion(cell, cell.surfacePoint(), position, u[member]), normal);
        visitor.visit(1 / Math.max(1e-200, Vectors.dot(pull, pull)), pull, normalFlux(member));
        for (int t = 1; t < dimension; t++) {
            visitor.visit(LAST_RESORT, tangents[t - 1], model[t]);
        }
    }

    /** Returns n·σ on a corner's side of the jump. */
    private double[] normalFlux(int corner) {
        double[] flux = model[0].clone();
        flux[length - 1] -= isFirst(corner) ? 0 : sheet;
        return flux;
    }

    /** Returns A on an open edge. */
    double[][] diffusion(int low, int axis) {
        return materials.diffusion(
                cell, low, axis, cell.link(low, axis).pieces().get(0).position(), (u[low] + u[low | 1 << axis]) / 2);
    }

    /** Returns the gradient in a corner's material. */
    private double[][] gradient(int member) {
        LeastSquares fit = new LeastSquares(dimension, length);
        List<double[][]> own = new ArrayList<>();
        cell.forEachEdge((corner, axis) -> {
            if ((cell.group(member) >> corner & 1) != 0
                    && cell.link(corner, axis).kind() == Link.Kind.OPEN) {
                fit.add(1, Vectors.along(axis, 1), slope(corner, axis));
                if (own.isEmpty()) {
                    own.add(diffusion(corner, axis));
                }
            }
        });
        if (hasJump()) {
            addCondition(fit, Vectors.times(own.get(0), normal), normalFlux(member));
        }
        for (int n = 0; n < dimension * (1 << dimension); n++) {
            int corner = n / dimension;
            if ((cell.group(member) >> corner & 1) != 0 && cell.meetsWall(corner, n % dimension)) {
                WallFlux wall = materials.wall(cell, corner, n % dimension, u[corner]);
                double[] pull = Vectors.times(own.get(0), Vectors.unit(cell.facet(corner, n % dimension)));
                addCondition(fit, pull, onWall(wall, pull, cell.side(n % dimension), corner, length));
            }
        }
        return fit.solve();
    }

    /** Returns a wall's flux by the value at a point, damped by about the resistance between the two. */
    static double[] onWall(WallFlux wall, double[] pull, double spacing, int place, int length) {
        double damping = 1 + Math.abs(wall.slope()) * spacing / Math.max(1e-100, 2 * Vectors.length(pull));
        double[] flux = new double[length];
        flux[place] = wall.slope() / damping;
        flux[length - 1] = wall.constant() / damping;
        return flux;
    }

    /** Adds pull · gradient = flux. */
    static void addCondition(LeastSquares fit, double[] pull, double[] flux) {
        double size = Vectors.dot(pull, pull);
        if (size > 0) {
            fit.add(LAST_RESORT / size, pull, flux);
        }
    }
}
