package org.eegflow.dsp.repair;

/**
 * What passes for the heart.
 *
 * @param widestSeconds an R wave's width at half its height. A whole QRS complex lasts up to 120
 *     ms, and the R wave about a third of that; a sharp wave of the brain lasts 70 to 200 ms
 * @param qrsSeconds how far the complex reaches to either side of its peak
 * @param mostOutside the mean beat's largest value outside the complex, over its peak. A T wave has
 *     up to half of it; a discharge's slow wave has more
 * @param leastSlopeShare how much of the map an even slope explains, as it would all of a far
 *     source's
 * @param usualMicrovolts a QRS complex on the scalp is a few tens of microvolts, and seldom this
 * @param fewestBeats with these, the brain's share in their mean is down to a twentieth of its
 *     power
 * @param shortestSeconds the time between beats at 240 a minute
 * @param longestSeconds the same at 30 a minute
 * @param leastResemblance the correlation of a lead's typical beat with their mean; of the peaks in
 *     a real lead that holds only noise, about one in a hundred has this much
 * @param leastInLead a beat's size in the lead over that in any EEG channel. The heart is far
 *     larger on the chest; a loose lead that shows the reference electrode's EEG is not
 */
record HeartRules(
    double widestSeconds,
    double qrsSeconds,
    double mostOutside,
    double leastSlopeShare,
    double usualMicrovolts,
    int fewestBeats,
    double shortestSeconds,
    double longestSeconds,
    double leastResemblance,
    double leastInLead) {
  static final HeartRules USUAL =
      new HeartRules(
          /* widestSeconds= */ 0.045,
          /* qrsSeconds= */ 0.06,
          /* mostOutside= */ 0.5,
          /* leastSlopeShare= */ 0.75,
          /* usualMicrovolts= */ 100,
          /* fewestBeats= */ 20,
          /* shortestSeconds= */ 0.25,
          /* longestSeconds= */ 2,
          /* leastResemblance= */ 0.85,
          /* leastInLead= */ 2);
}
