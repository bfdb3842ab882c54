package org.eegflow.pipeline.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JobStateTest implements StateStore {
  private final Map<String, byte[]> stored = new HashMap<>();

  @Override
  public byte[] get(String key) {
    return stored.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    stored.put(key, value);
  }

  @Test
  void smallCellsShareOneKeyAndOutlastAHostThatNeverAsksForThem() {
    JobState first = new JobState(this);
    first.of("a").longs("count", 2)[1] = 7;
    first.of("b").doubles("sum", 1)[0] = 0.5;
    first.save();
    JobState second = new JobState(this);
    second.of("a").longs("count", 2)[1]++;
    second.save();

    assertThat(stored).hasSize(1);
    assertThat(new JobState(this).of("a").longs("count", 2)).containsExactly(0, 8);
    assertThat(new JobState(this).of("b").doubles("sum", 1)).containsExactly(0.5);
  }

  @Test
  void aTextMayGrowAndShrink() {
    for (String text : List.of("short", "long".repeat(1000), "", "long again".repeat(1000))) {
      JobState state = new JobState(this);
      state.of("a").text("reason").set(text);
      state.save();
      assertThat(new JobState(this).of("a").text("reason")).hasValue(text);
    }
  }
}
