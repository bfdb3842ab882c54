package org.eegflow.dsp.repair;

/**
 * What passes for a fault of one electrode's contact.
 *
 * @param lasting a fault goes on while the unexplained power is this many times the usual, which
 *     chance seldom gives in a second of signal
 * @param slowShare the least share of a fault's power below 3 Hz. A pop decays over 0.1 s or more,
 *     and so has most of it there; a spike of under 70 ms has little
 * @param popSharpness a pop's {@link Peak#spike} over its height. In 20 ms such a decay loses under
 *     a fifth, and a spike over half
 * @param seizureSeconds rhythmic activity of this length is a seizure, by the usual definition of
 *     intensive care, even under one electrode
 */
public record ContactRules(
    double lasting, double slowShare, double popSharpness, double seizureSeconds) {
  public static final ContactRules USUAL =
      new ContactRules(
          /* lasting= */ 3,
          /* slowShare= */ 0.35,
          /* popSharpness= */ 0.38,
          /* seizureSeconds= */ 10);
}
