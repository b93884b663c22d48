package org.arcspline.arcfit.internal.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The entries of a matrix's inverse where its Cholesky factor has entries, by Takahashi's
 * recurrence. They cost about as much as the factor, and include every pair of unknowns that share
 * a block.
 */
final class SparseInverse {
  private final DMatrixSparseCSC factor;
  private final double[] values;

  /** {@code factor} is lower triangular, with each column's rows ascending from its diagonal. */
  SparseInverse(DMatrixSparseCSC factor) {
    this.factor = factor;
    values = new double[factor.col_idx[factor.numCols]];
    for (int column = factor.numCols - 1; column >= 0; column--) {
      int diagonal = factor.col_idx[column];
      int end = factor.col_idx[column + 1];
      double inverse = 1 / factor.nz_values[diagonal];
      for (int entry = end - 1; entry >= diagonal; entry--) {
        double sum = entry == diagonal ? inverse : 0;
        for (int below = diagonal + 1; below < end; below++) {
          sum -= factor.nz_values[below] * get(factor.nz_rows[below], factor.nz_rows[entry]);
        }
        values[entry] = sum * inverse;
      }
    }
  }

  double get(int a, int b) {
    int column = Math.min(a, b);
    return values[
        Arrays.binarySearch(
            factor.nz_rows, factor.col_idx[column], factor.col_idx[column + 1], Math.max(a, b))];
  }
}
