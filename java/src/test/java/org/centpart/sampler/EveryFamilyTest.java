package org.centpart.sampler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Set;
import org.centpart.model.Family;
import org.centpart.model.FamilyList;
import org.centpart.model.ModelSpec;
import org.centpart.model.Multinomial;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The Laplace sampler on every family in {@link FamilyList}. */
class EveryFamilyTest {
  static Set<String> names() {
    return FamilyList.examples().keySet();
  }

  private static ModelSpec spec(Family family, int commons, double scale) {
    NormalPrior slopes = NormalPrior.isotropic(family.columns() - commons, 0.1, 1);
    NormalPrior common = NormalPrior.isotropic(commons, 0, 1);
    return new ModelSpec(family, new ParameterPriors(false, 0, 4, slopes, scale, common));
  }

  @ParameterizedTest
  @MethodSource("names")
  void resumesBitForBitUnderEachPriorOrIsRefused(String name) throws IOException {
    for (int bits = 0; bits < 8; bits++) {
      Family family = FamilyList.examples().get(name).apply(Rng.stream(bits, 0));
      ModelSpec spec = spec(family, bits & 1, (bits & 2) / 2.0);
      if (family.independentItems() || family instanceof Multinomial) {
        Sampler sampler = LaplaceSampler.of(spec);
        CenteredPrior prior =
            CenteredPrior.of(Base.dirichletProcess(1), new int[family.items()], 1);
        ChainChecks.assertResumes(sampler, prior, bits, bits < 4 ? 3 : 9);
        Chain chain = ChainChecks.start(sampler, prior, bits, Monitor.NONE);
        chain.step(0);
        assertEquals(family.hasIntercepts() ? family.items() : 0, chain.draw().intercepts().length);
      } else {
        Exception refusal = assertThrows(InputException.class, () -> LaplaceSampler.of(spec));
        assertTrue(refusal.getMessage().contains("cp_alike()"), refusal.getMessage());
      }
    }
  }
}
