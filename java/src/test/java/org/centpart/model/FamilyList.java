package org.centpart.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.centpart.runtime.Rng;

/** The families that the shared tests run on. A family is enrolled by one line here. */
public final class FamilyList {
  private FamilyList() {}

  /**
   * For each name, a maker of small synthetic examples. An example has 3 to 6 items and 2 to 4
   * columns, whose values are of the order of 1.
   */
  public static Map<String, Function<Rng, Family>> examples() {
    Map<String, Function<Rng, Family>> all = new LinkedHashMap<>();
    all.put("binomial", rng -> new Binomial(caseControl(rng)));
    all.put("multinomial", rng -> new Multinomial(caseControl(rng)));
    all.put("competing causes", rng -> Cox.competing(4, CoxTest.followUp(rng, 4, 120)));
    all.put("stacked cox", rng -> Cox.stacked(3, CoxTest.followUp(rng, 3, 150)));
    all.put("clogit", rng -> ConditionalLogistic.of(3, ConditionalLogisticTest.sets(rng, 30, 5)));
    all.put("poisson", rng -> new Poisson(PoissonTest.counts(rng)));
    all.put("estimates", rng -> EstimatesFamilyTest.example(rng, false));
    all.put("correlated estimates", rng -> EstimatesFamilyTest.example(rng, true));
    return all;
  }

  /** Cases of four items and their shared controls, with weights and an offset. */
  private static RegressionData caseControl(Rng rng) {
    int rows = 120;
    int[] item = new int[rows];
    double[][] columns = new double[3][rows];
    double[][] rest = new double[4][rows];
    for (int row = 0; row < rows; row++) {
      item[row] = row % 3 == 0 ? RegressionData.CONTROL : rng.nextInt(4);
      columns[0][row] = rng.normal() + 0.3 * item[row];
      columns[1][row] = rng.nextInt(2);
      columns[2][row] = rng.normal();
      rest[0][row] = item[row] == RegressionData.CONTROL ? 0 : 1;
      rest[1][row] = 1;
      rest[2][row] = 1 + rng.nextInt(2);
      rest[3][row] = 0.2 * rng.normal();
    }
    return new RegressionData(4, item, columns, 0, rest[0], rest[1], rest[2], rest[3]);
  }
}
