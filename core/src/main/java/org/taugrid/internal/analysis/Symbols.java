package org.taugrid.internal.analysis;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The algebra of the small matrices that {@link PeriodicOperator} makes. */
final class Symbols {
    private static final int SQUARINGS = 18;

    private Symbols() {}

    static DMatrixRMaj product(DMatrixRMaj... factors) {
        DMatrixRMaj product = factors[0];
        for (int n = 1; n < factors.length; n++) {
            product = CommonOps_DDRM.mult(product, factors[n], null);
        }
        return product;
    }

    static DMatrixRMaj power(DMatrixRMaj matrix, int exponent) {
        return exponent == 1 ? matrix : product(matrix, power(matrix, exponent - 1));
    }

    /** Returns I − matrix. */
    static DMatrixRMaj complement(DMatrixRMaj matrix) {
        return CommonOps_DDRM.subtract(CommonOps_DDRM.identity(matrix.numRows), matrix, null);
    }

    /** Returns the projection on the harmonics that are high along one of some axes, given as bits (Guide eq. 3.2). */
    static DMatrixRMaj highPass(int dimension, int halved) {
        int size = 2 << dimension;
        DMatrixRMaj mean = new DMatrixRMaj(size, size);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                mean.set(row, column, ((row ^ column) & ~halved) == 0 ? 1.0 / (1 << Integer.bitCount(halved)) : 0);
            }
        }
        return complement(mean);
    }

    /** Takes the limit of ‖Mⁿ‖^(1/n). Unlike the QR iteration, that is not put out by these repeated eigenvalues. */
    static double spectralRadius(DMatrixRMaj matrix) {
        DMatrixRMaj power = matrix.copy();
        double logarithm = 0;
        for (int squaring = 0; squaring <= SQUARINGS; squaring++) {
            double norm = CommonOps_DDRM.elementMaxAbs(power);
            if (norm == 0) {
                return 0;
            }
            logarithm += Math.scalb(Math.log(norm), -squaring);
            CommonOps_DDRM.divide(power, norm);
            power = product(power, power);
        }
        return Math.exp(logarithm);
    }
}
