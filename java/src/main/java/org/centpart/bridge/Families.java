package org.centpart.bridge;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.centpart.model.Binomial;
import org.centpart.model.Family;
import org.centpart.model.Multinomial;
import org.centpart.model.Poisson;

/** Finds a family by the name that R gives it. A family is enrolled by one line here. */
final class Families {
  private static final Map<String, Function<Values, Family>> DECODERS = new HashMap<>();

  static {
    DECODERS.put("binomial", in -> new Binomial(ModelDecoder.rows(in)));
    DECODERS.put("multinomial", in -> new Multinomial(ModelDecoder.rows(in)));
    DECODERS.put("cox", StratifiedDecoder::cox);
    DECODERS.put("clogit", StratifiedDecoder::conditionalLogistic);
    DECODERS.put("poisson", in -> new Poisson(ModelDecoder.rows(in)));
    DECODERS.put("meta", EstimatesDecoder::decode);
  }

  private Families() {}

  /** The family that the values name, with its rows. */
  static Family decode(Values in) {
    Function<Values, Family> decoder = DECODERS.get(in.string("family"));
    if (decoder == null) {
      throw new IllegalArgumentException("No family named " + in.string("family"));
    }
    return decoder.apply(in);
  }
}
