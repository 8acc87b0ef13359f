package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.centpart.runtime.Rng;

class CholeskyTest {
  @Property(seed = "1", tries = 100)
  void agreesWithCommonsMath(@ForAll long seed, @ForAll @IntRange(min = 1, max = 23) int n) {
    Rng rng = Rng.stream(seed, 0);
    double[][] root = new double[n + 5][n];
    for (double[] row : root) {
      Arrays.setAll(row, j -> rng.normal());
    }
    RealMatrix matrix = MatrixUtils.createRealMatrix(root);
    matrix = matrix.transpose().multiply(matrix);
    CholeskyDecomposition expected = new CholeskyDecomposition(matrix);
    double[] packed = Cholesky.pack(matrix.getData());
    double[] x = new double[n];
    Cholesky.multiply(packed, n, root[0], x);
    assertArrayEquals(matrix.operate(root[0]), x, 1e-10);
    assertEquals(Math.log(expected.getDeterminant()) / 2, Cholesky.factor(packed, n), 1e-10);
    assertArrayEquals(Cholesky.pack(expected.getL().getData()), packed, 1e-10);
    Cholesky.solveLower(packed, n, x);
    Cholesky.solveUpper(packed, n, x);
    assertArrayEquals(root[0], x, 1e-10);
    RealMatrix inverse = expected.getSolver().getInverse();
    Arrays.setAll(x, j -> inverse.getEntry(j, j));
    assertArrayEquals(x, Cholesky.inverseDiagonal(packed, n), 1e-10);
  }
}
