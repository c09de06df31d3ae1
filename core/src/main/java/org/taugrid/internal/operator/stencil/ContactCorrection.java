package org.taugrid.internal.operator.stencil;

import java.util.List;
import org.taugrid.internal.geometry.LeastSquares;
import org.taugrid.internal.geometry.Vectors;
import org.taugrid.internal.index.Slots;
import org.taugrid.internal.mesh.FittedCell;

/**
 * Across a resistance the tangential gradient jumps, by R ∂q/∂s, which one cell cannot show. So a cell's flux holds a spurious
 *
 * <pre>
 *   F(φ) · (g₁ − g₀),    φ = ±½ × the tangential way from the facet's middle, on sides 1 and 0,
 * </pre>
 *
 * where F is its form and g₀, g₁ the gradients on the two sides, which the cells around a link do show. Left in, it costs half an order.
 */
final class ContactCorrection {
    private final int dimension;
    private final int length;
    private final double[] response = new double[3];
    private final List<LeastSquares> gradients;

    ContactCorrection(int dimension) {
        this.dimension = dimension;
        length = Slots.count(dimension) + 1;
        gradients = List.of(new LeastSquares(dimension, length), new LeastSquares(dimension, length));
    }

    /** Notes the flux that a cell with one flat jump gives for the link from a corner along an axis. */
    void note(FittedCell cell, CellFluxes fluxes, int own, int axis, double[] flux) {
        // Under a weak resistance the gradients differ by less than their errors.
        double share = fluxes.insulation(own, axis);
        for (int corner = 0; corner < 1 << dimension; corner++) {
            double[] way = fluxes.tangential(Vectors.minus(cell.corner(corner), cell.facetCentre(own, axis)));
            LeastSquares.add(response, share * flux[corner] * ((cell.group(own) >> corner & 1) == 0 ? 0.5 : -0.5), way);
        }
        for (int side = 0; side < 2; side++) {
            LeastSquares fit = gradients.get(side);
            fluxes.forEachSlope(own ^ side << axis, axis, (weight, direction, form) -> {
                double[] bySlot = new double[length];
                for (int corner = 0; corner < 1 << dimension; corner++) {
                    bySlot[FittedEquation.slot(own, corner)] = form[corner];
                }
                bySlot[length - 1] = form[1 << dimension];
                fit.add(weight, direction, bySlot);
            });
        }
    }

    /** Takes the spurious flux out of a sum of weights by slot; call it once. */
    void removeFrom(double[] sum) {
        LeastSquares.add(sum, 1, LeastSquares.dot(response, gradients.get(0).solve()));
        LeastSquares.add(sum, -1, LeastSquares.dot(response, gradients.get(1).solve()));
    }
}
