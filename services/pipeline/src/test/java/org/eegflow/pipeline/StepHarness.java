package org.eegflow.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.run.Chain;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.state.StateStore;

/** Runs a recipe over a signal in memory, as a host would, for the tests of steps. */
public final class StepHarness {
  private StepHarness() {}

  /** What came out. The header is null if the job stopped before one did. */
  public record Run(
      Outcome outcome, Header header, float[][] rows, List<Gap> gaps, List<Result> results) {

    /** The results of one type, without the previews that every run has. */
    public <T> List<T> all(Class<T> type) {
      return results.stream()
          .filter(result -> !Preview.is(result))
          .filter(type::isInstance)
          .map(type::cast)
          .toList();
    }

    /** The metrics of a run that must have succeeded. */
    public List<Result.Metric> metrics() {
      assertThat(outcome).isEqualTo(Outcome.DONE);
      return all(Result.Metrics.class).stream().flatMap(batch -> batch.values().stream()).toList();
    }

    public double metric(String name, long epoch, String channel) {
      return metrics().stream()
          .filter(m -> m.name().equals(name) && m.epoch() == epoch && m.channel().equals(channel))
          .findFirst()
          .orElseThrow()
          .value();
    }

    public List<String> warnings() {
      return all(AuditEvent.class).stream()
          .filter(event -> event.level() == AuditEvent.Level.WARNING)
          .map(AuditEvent::message)
          .toList();
    }
  }

  /** The steps are the items of a YAML flow list: {@code "notch: {frequencies: 50}, reference"}. */
  public static Recipe recipe(String steps) {
    return Recipes.parse("test", "steps: [" + steps + "]", List.of());
  }

  public static Job job(Recipe recipe) {
    return new Job(
        "id",
        "run",
        "rec",
        "tester",
        recipe,
        new Job.Source("rec.edf", "", Map.of()),
        Job.Batch.NONE);
  }

  public static Header header(double rateHz, long samples, String... labels) {
    return Header.of(rateHz, samples, Stream.of(labels).map(Channel::eeg).toList()).build();
  }

  /** Seeded red noise with an offset. */
  public static float[][] noise(int channels, int samples, long seed) {
    Random random = new Random(seed);
    float[][] rows = new float[channels][samples];
    for (float[] row : rows) {
      double offset = 300 * random.nextGaussian();
      double level = 0;
      for (int i = 0; i < samples; i++) {
        level = 0.95 * level + 5 * random.nextGaussian();
        row[i] = (float) (offset + level);
      }
    }
    return rows;
  }

  public static Run run(String steps, Header header, float[][] rows) {
    return run(recipe(steps), header, rows, 1000, false);
  }

  /** With {@code restarts}, the chain is rebuilt from its saved state after every message. */
  public static Run run(
      Recipe recipe, Header header, float[][] rows, int chunkLength, boolean restarts) {
    List<Message> input = new ArrayList<>();
    Chunk all = new Chunk(0, rows);
    List<Span> stretches = new Timeline(1, all.length(), header.gaps()).stretches();
    for (int i = 0; i < stretches.size(); i++) {
      if (i > 0) {
        input.add(new Message.Break(header.gaps().get(i - 1)));
      }
      int end = (int) stretches.get(i).end();
      for (int from = (int) stretches.get(i).start(); from < end; from += chunkLength) {
        float[][] copy = all.slice(from, Math.min(end, from + chunkLength)).rows();
        input.add(new Chunk(from, Stream.of(copy).map(float[]::clone).toArray(float[][]::new)));
      }
    }
    input.add(Message.End.DONE);

    List<Result> results = new ArrayList<>();
    List<Message> output = new ArrayList<>();
    StateStore store = new MapStore(new HashMap<>());
    // A live feed's header knows of no gaps.
    Message.Start start =
        new Message.Start(header.isLive() ? header.edit().gaps(List.of()).build() : header);
    JobState state = new JobState(store);
    Chain chain = new Chain(job(recipe), recipe.inOneVisit(), state, results::add, output::add);
    chain.accept(start);
    for (Message message : input) {
      if (restarts) {
        state.save();
        state = new JobState(store);
        chain = new Chain(job(recipe), recipe.inOneVisit(), state, results::add, output::add);
        chain.resume(start);
      }
      chain.accept(message);
    }
    return collect(output, results);
  }

  private static Run collect(List<Message> output, List<Result> results) {
    Header header = output.get(0) instanceof Message.Start start ? start.header() : null;
    List<Chunk> chunks =
        output.stream().filter(Chunk.class::isInstance).map(Chunk.class::cast).toList();
    int length = chunks.stream().mapToInt(Chunk::length).sum();
    float[][] rows = new float[header == null ? 0 : header.channels().size()][length];
    for (Chunk chunk : chunks) {
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(chunk.rows()[row], 0, rows[row], (int) chunk.start(), chunk.length());
      }
    }
    List<Gap> gaps =
        output.stream()
            .filter(Message.Break.class::isInstance)
            .map(m -> ((Message.Break) m).gap())
            .toList();
    Message.End end = (Message.End) output.get(output.size() - 1);
    assertThat(end.results())
        .as("the count in the end record")
        .isEqualTo(
            results.stream().filter(result -> !Result.Attachment.isLiveTrace(result)).count());
    return new Run(end.outcome(), header, rows, gaps, results);
  }

  private record MapStore(Map<String, byte[]> values) implements StateStore {
    @Override
    public byte[] get(String key) {
      return values.get(key);
    }

    @Override
    public void put(String key, byte[] value) {
      values.compute(key, (k, old) -> value);
    }
  }
}
