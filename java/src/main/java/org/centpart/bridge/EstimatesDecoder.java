package org.centpart.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.model.Cholesky;
import org.centpart.model.EstimateBlock;
import org.centpart.model.EstimatesFamily;
import org.centpart.model.Family;
import org.centpart.runtime.Heap;

/**
 * Reads the estimates of {@code cp_meta()}. They come standardized and block after block, with each
 * block's covariance packed.
 */
final class EstimatesDecoder {
  private EstimatesDecoder() {}

  static Family decode(Values in) {
    int[] item = in.ints("item");
    int[] term = in.ints("term");
    double[] estimates = in.doubles("estimates");
    double[] covariance = in.doubles("covariance");
    double[] flat = in.doubles("loadings");
    int latent = in.integer("latent");
    double[][] loadings = new double[item.length][];
    Arrays.setAll(loadings, r -> Arrays.copyOfRange(flat, r * latent, (r + 1) * latent));
    Heap.require(2.0 * Double.BYTES * covariance.length, "The covariance of the estimates");
    List<EstimateBlock> blocks = new ArrayList<>();
    int row = 0;
    int entry = 0;
    for (int size : in.ints("block_sizes")) {
      blocks.add(
          new EstimateBlock(
              Arrays.copyOfRange(item, row, row + size),
              Arrays.copyOfRange(term, row, row + size),
              Arrays.copyOfRange(estimates, row, row + size),
              Arrays.copyOfRange(covariance, entry, entry + Cholesky.size(size)),
              Arrays.copyOfRange(loadings, row, row + size)));
      row += size;
      entry += Cholesky.size(size);
    }
    int columns = in.integer("terms") + in.integer("common_terms") + latent;
    return new EstimatesFamily(in.integer("items"), columns, blocks, in.columns("guide"));
  }
}
