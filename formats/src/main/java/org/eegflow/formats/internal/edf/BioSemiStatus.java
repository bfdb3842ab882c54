package org.eegflow.formats.internal.edf;

import java.io.IOException;
import java.util.List;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.events.CodeChanges;

/** The upper byte of a BDF Status word, in which BioSemi's recorder tells of itself. */
final class BioSemiStatus {
  /** High for a moment whenever saving starts, and so after each pause. */
  private static final int NEW_EPOCH = 1 << 16;

  /** Low while the common mode is out of range, when no channel holds a signal. */
  private static final int IN_RANGE = 1 << 20;

  private BioSemiStatus() {}

  /** Adds the pauses and the bad stretches to a builder that has its channels. */
  static void read(Layout layout, Column status, double rateHz, InfoBuilder info, Warnings warnings)
      throws IOException {
    Column word = new Column(status.offset(), status.perRecord(), SampleType.UINT24, 1, 0);
    Layout words = new Layout(layout.file(), layout.blocks(), layout.recordBytes(), List.of(word));
    long records = layout.blocks().get(0).records();
    List<CodeChanges.Level> levels =
        CodeChanges.of(words.start(new int[] {0}, words.samples()), NEW_EPOCH | IN_RANGE);
    // Other makers use these bits for codes, or for nothing.
    if (levels.size() > 2 * records + 1) {
      return;
    }
    double step = info.rateHz() / rateHz;
    for (int i = 1; i < levels.size(); i++) {
      if ((levels.get(i).code() & ~levels.get(i - 1).code() & NEW_EPOCH) != 0) {
        info.gap(Math.round(levels.get(i).start() * step), 0);
        warnings.add(
            "the recording was paused, for a time that the file does not give; each pause is a gap of no length");
      }
    }
    if (levels.stream().anyMatch(level -> (level.code() & IN_RANGE) != 0)) {
      Timeline timeline = info.timeline();
      for (CodeChanges.Level level : levels) {
        if ((level.code() & IN_RANGE) == 0) {
          double onset = timeline.secondsAt(Math.round(level.start() * step));
          info.badSegment(onset, (level.end() - level.start()) / rateHz, "CMS out of range");
        }
      }
    }
  }
}
