package org.eegflow.dsp.repair;

/**
 * What passes for muscle. The allowances are chosen on the real muscle that docs/cleaning.md adds
 * to clean recordings.
 *
 * @param brainRatio gamma over theta density that passes for the brain's: that of a 1/f spectrum,
 *     the flattest that a brain has
 * @param heavyShare with this share of gamma clearly muscle, the patterns that are in doubt mostly
 *     are too, and half the ratio holds. Tense recordings there have 0.85 or more, and others under
 *     0.5
 * @param allowance how much more muscle is expected than foretold. Muscles differ, and a Wiener
 *     filter loses less by expecting too much of one than too little
 * @param heavyAllowance the same under heavy tension
 * @param slowAllowance the same below {@code fullFromHz}, where the brain has most to lose
 * @param fullFromHz from here on, surface EMG has about its full density
 * @param cornerHz below about this, its density falls with the square of the frequency
 * @param surprise more than this many times the foretold power is not muscle; chance gives that
 *     once in a thousand frames of a band's six values
 */
record MuscleRules(
    double brainRatio,
    double heavyShare,
    double allowance,
    double heavyAllowance,
    double slowAllowance,
    double fullFromHz,
    double cornerHz,
    double surprise) {
  static final MuscleRules USUAL =
      new MuscleRules(
          /* brainRatio= */ 0.15,
          /* heavyShare= */ 0.75,
          /* allowance= */ 1.4,
          /* heavyAllowance= */ 2,
          /* slowAllowance= */ 0.7,
          /* fullFromHz= */ 20,
          /* cornerHz= */ 25,
          /* surprise= */ 4);
}
