package org.eegflow.dsp.repair;

/**
 * What passes for the eyes. "The samples" are the real recordings of docs/cleaning.md: four
 * people's blinks, and nine patients' patterns, also with their sign or their front and back
 * turned.
 *
 * @param falloffDegrees behind Fp1 and Fp2, a blink falls by a factor e over this arc; fitted to
 *     the samples' mean blink
 * @param mostAtRing a blink at F3, Fz and F4 over that at Fp1 and Fp2; the samples have 0.29 to
 *     0.47, and their frontal discharges and delta 0.56 or more; a seizure can have less
 * @param blinkLikeness the least correlation of a learnt map with the usual blink's; the samples
 *     have 0.92 or more
 * @param glanceLikeness the same for sideways glances; a field on one side alone reaches 0.71
 * @param mostLocked what else comes with each event, as a share of its energy. The eyes move
 *     whatever the brain does, so the samples' blinks have up to 0.07; a discharge travels, and as
 *     a rule has 0.2 or more where its map is like theirs
 * @param leastDeviations an event's height in robust standard deviations, which noise reaches about
 *     once in an hour
 * @param smallDeviations the same for the smaller steps of a movement whose map is known
 * @param leastEvidence by how many such deviations a kind's events must pass the limit, all told.
 *     The samples' waves that resemble a glance by chance reach about 15
 * @param mostPerMinute people blink about 15 times a minute, and rarely three times as often;
 *     periodic discharges come at 0.5 Hz or more
 * @param mostSharpness a blink's {@link Peak#spike} over its height. The lid needs about 100 ms to
 *     close, so 20 ms change it by less
 */
public record EyeRules(
    double falloffDegrees,
    double mostAtRing,
    double blinkLikeness,
    double glanceLikeness,
    double mostLocked,
    double leastDeviations,
    double smallDeviations,
    double leastEvidence,
    double mostPerMinute,
    double mostSharpness) {
  public static final EyeRules USUAL =
      new EyeRules(
          /* falloffDegrees= */ 30,
          /* mostAtRing= */ 0.55,
          /* blinkLikeness= */ 0.9,
          /* glanceLikeness= */ 0.85,
          /* mostLocked= */ 0.12,
          /* leastDeviations= */ 4,
          /* smallDeviations= */ 3.5,
          /* leastEvidence= */ 20,
          /* mostPerMinute= */ 45,
          /* mostSharpness= */ 0.3);
}
