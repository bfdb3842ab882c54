package org.eegflow.dsp.clean;

import java.util.EnumSet;
import java.util.Set;

/**
 * The thresholds of PREP's tests.
 *
 * @param correlationShare the share of 1 s windows that may lie below {@code correlation}
 * @param ransacShare the share of the time that may lie below {@code ransacCorrelation}
 * @param tests those that run
 */
public record PrepLimits(
    double deviationZ,
    double noiseZ,
    double correlation,
    double correlationShare,
    double ransacCorrelation,
    double ransacShare,
    Set<ChannelFault> tests) {

  /** PREP's own. */
  public static final PrepLimits DEFAULT =
      new PrepLimits(5, 5, 0.4, 0.01, 0.75, 0.4, EnumSet.allOf(ChannelFault.class));

  public PrepLimits {
    tests = Set.copyOf(tests);
  }
}
