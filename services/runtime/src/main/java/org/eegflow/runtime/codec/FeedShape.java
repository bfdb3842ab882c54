package org.eegflow.runtime.codec;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.eegflow.avro.FeedChannel;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedHeader;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.channels.Finding;
import org.eegflow.formats.internal.channels.Placement;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.job.TypeGuesses;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeException;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.schemas.SampleBytes;
import org.jspecify.annotations.Nullable;

/** What a feed's header says, in the pipeline's terms. */
public final class FeedShape {
  private static final int MOST_NAME_CHARACTERS = 200;
  private static final int MOST_CHANNELS = 4096;
  private static final double MOST_RATE_HZ = 100_000;

  private final String feed;
  private final String session;
  private final FeedHeader sent;
  private final List<StoredChannel> typed = new ArrayList<>();
  private final List<Channel> channels;
  private final double[] toMicrovolts;

  /** Throws {@link UnusableRecord} for a header that describes no signal. */
  public FeedShape(String feed, String session, FeedHeader sent) {
    this.feed = feed;
    this.session = session;
    this.sent = sent;
    List<FeedChannel> given = sent.getChannels();
    if (!(sent.getSamplingRate() >= 0.01 && sent.getSamplingRate() <= MOST_RATE_HZ)) {
      throw new UnusableRecord(
          "a feed's rate must be from 0.01 to " + Numbers.plain(MOST_RATE_HZ) + " Hz");
    } else if (given.isEmpty() || given.size() > MOST_CHANNELS) {
      throw new UnusableRecord("a feed must have 1 to " + MOST_CHANNELS + " channels");
    } else if (given.stream()
        .anyMatch(
            one ->
                one.getLabel().isBlank()
                    || one.getLabel().length() + one.getUnit().length() > 100)) {
      throw new UnusableRecord(
          "a channel needs a label, which with its unit has at most 100 characters");
    }
    toMicrovolts = new double[given.size()];
    List<String> labels =
        SafeText.unique(given.stream().map(one -> Labels.tidy(one.getLabel())).toList());
    List<Finding> findings = ChannelTypes.of(given.stream().map(this::clues).toList());
    for (int i = 0; i < toMicrovolts.length; i++) {
      FeedChannel one = given.get(i);
      Finding finding = findings.get(i);
      OptionalDouble scale = Units.microvolts(one.getUnit());
      toMicrovolts[i] = scale.orElse(1);
      Channel channel =
          new Channel(
              labels.get(i),
              one.getLabel(),
              finding.type(),
              scale.isPresent() ? Channel.MICROVOLTS : one.getUnit(),
              null);
      typed.add(
          new StoredChannel(channel, rateHz(), Header.LIVE, finding.reason(), finding.guessed()));
    }
    channels = Placement.placed(typed.stream().map(StoredChannel::channel).toList(), Map.of());
    int year =
        UnusableRecord.orElse("the start time", () -> Optional.ofNullable(startTime(0)))
            .map(LocalDateTime::getYear)
            .orElse(1);
    if (year < 1 || year > 9999) {
      throw new UnusableRecord("the start time's year must be from 1 to 9999");
    }
  }

  private Clues clues(FeedChannel channel) {
    Clues clues = Clues.of(channel.getLabel(), channel.getUnit(), rateHz());
    if (channel.getType().isEmpty()) {
      return clues;
    }
    ChannelType type =
        UnusableRecord.orElse(
            "a channel's type",
            () -> ChannelType.valueOf(channel.getType().toUpperCase(Locale.ROOT)));
    return clues.withStated(new Clues.Stated(type, "the feed's header", false));
  }

  /** Throws {@link UnusableRecord} unless these can name a feed and its session. */
  public static void checkNames(String feed, String session) {
    if (feed.isBlank() || Math.max(feed.length(), session.length()) > MOST_NAME_CHARACTERS) {
      throw new UnusableRecord(
          "a feed needs a name as its key, and that and its session may have "
              + MOST_NAME_CHARACTERS
              + " characters");
    }
  }

  public double rateHz() {
    return sent.getSamplingRate();
  }

  /** Throws {@link RecipeException} for a wrong one. */
  public Recipe recipe() {
    return Recipes.submitted(sent.getRecipe(), sent.getSettings());
  }

  /** The job that takes the feed from a sample on. */
  public Job job(Recipe recipe, long firstSample) {
    String submitter = Submissions.user(sent.getSubmitter());
    String name =
        recipe.deidentify().contains(Recipe.Identifier.NAMES)
            ? Submissions.alias(feed + session)
            : Submissions.safeName(feed);
    String id = Job.idOf(submitter, name, Json.write(List.of(feed, session, firstSample)), recipe);
    return new Job(id, Job.randomId(), name, submitter, recipe, Job.Source.FEED, Job.Batch.NONE);
  }

  public Header header(Recipe recipe, long firstSample) {
    boolean dated = !recipe.deidentify().contains(Recipe.Identifier.DATES);
    return Header.of(rateHz(), Header.LIVE, channels)
        .reference(Lead.referenceOf(channels))
        .startTime(dated ? startTime(firstSample) : null)
        .build();
  }

  /** What opens a job's audit trail: its submission, and any guess about the channels. */
  public List<AuditEvent> opening(Job job) {
    Stream<AuditEvent> guesses =
        TypeGuesses.warnings(job.recipe(), header(job.recipe(), 0), typed).stream()
            .map(
                text ->
                    AuditEvent.ofJob(
                        Service.INGESTION,
                        AuditEvent.Level.WARNING,
                        "types-guessed",
                        text,
                        Map.of()));
    return Stream.concat(Stream.of(job.submitted()), guesses).toList();
  }

  public float[][] rows(FeedChunk chunk) {
    float[][] rows;
    try {
      rows = SampleBytes.unpack(chunk.getSamples(), channels.size());
    } catch (IllegalArgumentException e) {
      throw new UnusableRecord(String.valueOf(e.getMessage()));
    }
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; toMicrovolts[row] != 1 && i < rows[row].length; i++) {
        rows[row][i] = (float) (rows[row][i] * toMicrovolts[row]);
      }
    }
    return rows;
  }

  private @Nullable LocalDateTime startTime(long sample) {
    double millis = 1000 * sample / rateHz();
    return sent.getStartTime() == null
        ? null
        : LocalDateTime.parse(sent.getStartTime()).plus(Duration.ofMillis(Math.round(millis)));
  }
}
