package org.eegflow.runtime.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.Origin;
import org.eegflow.runtime.worker.RecordFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  private static final MetricsRecord RESULT =
      new MetricsRecord(new Origin("job", "run", "a", false), List.of(), 1, 1);

  @TempDir Path folder;

  @Test
  void aReplayAddsNothingTwiceAndWhatHadNoCheckpointComesAgain() throws IOException {
    Journal crashed = Journal.open(folder);
    add(crashed, 0, 2);
    crashed.checkpoint(true);
    add(crashed, 2, 5);

    Journal restarted = Journal.open(folder);
    assertThat(restarted.results()).isEqualTo(2);
    add(restarted, 0, 4);
    assertThat(restarted.results()).isEqualTo(4);
    try (Stream<byte[]> records = RecordFile.read(folder.resolve("MetricsRecord"), 4 * 5)) {
      assertThat(records.map(value -> (int) value[0])).containsExactly(0, 1, 2, 3);
    }
  }

  @Test
  void anOwnerThatStalledCannotSetTheJournalBack() throws IOException {
    Journal stalled = Journal.open(folder);
    add(stalled, 0, 2);
    Journal successor = Journal.open(folder);
    add(successor, 0, 6);
    successor.checkpoint(false);

    stalled.checkpoint(false);
    assertThat(Journal.open(folder).results()).isEqualTo(6);
  }

  private static void add(Journal journal, int from, int to) throws IOException {
    for (int offset = from; offset < to; offset++) {
      journal.add(RESULT, offset, new byte[] {(byte) offset});
    }
  }
}
