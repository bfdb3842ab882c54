package org.eegflow.dsp.repair;

/**
 * What passes for a broken electrode. "The samples" are the real recordings of docs/cleaning.md,
 * whose sound and broken electrodes are model-labelled.
 *
 * @param flat the share of the median channel's amplitude below which one is dead; an amplifier's
 *     own noise is a few hundredths of the EEG
 * @param loud times the median channel's amplitude. The samples' broken electrodes start at 17, and
 *     their others reach 3.2
 * @param loudOverNeighbours the skull spreads any field of the brain, so the next electrodes of a
 *     10-20 cap have more than a quarter of it
 * @param outlying what the others cannot predict of a channel, over that of the median channel, in
 *     both theta and alpha. A rhythm or a muscle lifts only one of them; the samples' sound rim
 *     electrodes and sparse caps stay under 4
 * @param unrelated the share of a channel that the others cannot predict when it holds no EEG at
 *     all; chance explains the rest in a minute's recording
 * @param stillLoud times the median channel's amplitude, at which one outweighs all others of a
 *     10-20 cap
 */
public record ChannelRules(
    double flat,
    double loud,
    double loudOverNeighbours,
    double outlying,
    double unrelated,
    double stillLoud) {
  public static final ChannelRules USUAL =
      new ChannelRules(
          /* flat= */ 0.05,
          /* loud= */ 5,
          /* loudOverNeighbours= */ 4,
          /* outlying= */ 15,
          /* unrelated= */ 0.85,
          /* stillLoud= */ 4.25);
}
