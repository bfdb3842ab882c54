package org.eegflow.dsp.ica;

import java.util.List;
import java.util.stream.Stream;

/**
 * A classifier's view of one component.
 *
 * @param scores one for each {@link Source}, in its order; they sum to 1
 * @param reasons in words for people, the weightiest first
 */
public record Verdict(double[] scores, List<String> reasons) {

  public double score(Source source) {
    return scores[List.of(Source.values()).indexOf(source)];
  }

  /** The source with the highest score; of equal ones, the first. */
  public Source label() {
    return Stream.of(Source.values()).reduce(Source.BRAIN, (a, b) -> score(b) > score(a) ? b : a);
  }
}
