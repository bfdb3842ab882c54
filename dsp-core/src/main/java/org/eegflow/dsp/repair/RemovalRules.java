package org.eegflow.dsp.repair;

/**
 * When a removal is large, and when it looks like an artifact.
 *
 * @param seconds the blocks that are judged; short enough for a brief run of discharges to fill one
 * @param mostLost the share of a channel's slow signal that may go unquestioned. A reader would
 *     hardly see it, and a pattern that lost a fifth counts as ruined in docs/cleaning.md
 * @param fastOverSlow muscle, hum and a QRS complex have at least this many times as much power
 *     above about 10 Hz as below, and a spike with its wave has less
 * @param mostWavesHz people do not keep blinking at this rate, and rhythmic delta mostly is faster
 * @param explained the share of a removal's power that one electrode or the eyes' fields must hold;
 *     the least that the maps which {@link EyeRules} accepts have
 */
record RemovalRules(
    double seconds, double mostLost, double fastOverSlow, double mostWavesHz, double explained) {
  static final RemovalRules USUAL =
      new RemovalRules(
          /* seconds= */ 4,
          /* mostLost= */ 0.15,
          /* fastOverSlow= */ 3,
          /* mostWavesHz= */ 1.1,
          /* explained= */ 0.7);
}
