package org.eegflow.ingestion;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.formats.internal.channels.Placement;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Sidecar;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepContext;
import org.eegflow.pipeline.step.StepSpec;
import org.jspecify.annotations.Nullable;

/** The {@code select} step. */
public final class SelectStep implements Step {
  private static final Option<List<ChannelType>> TYPE =
      Option.optional(
          "type", Kind.choice(ChannelType.class).list(), "Keep only channels of these types.");
  private static final Option<List<String>> CHANNELS =
      Option.optional("channels", Kind.CHANNELS, "Keep only these channels, in this order.");
  private static final Option<List<String>> EXCLUDE =
      Option.optional(
          "exclude", Kind.CHANNELS, "Leave these out. One that the recording lacks is ignored.");
  private static final Option<Integer> FIRST =
      Option.optional("first", Kind.whole(1, 100_000), "Of what remains, keep at most this many.");
  private static final Option<String> SITES =
      Option.optional(
          "sites",
          Kind.choice("10-20"),
          "Of the EEG, keep the nineteen 10-20 sites; without them all, the first 19, with a warning. Giving channels or first switches it off.");
  private static final Option<String> POSITIONS =
      Option.optional(
          "positions",
          Kind.TEXT,
          "A .locs, .ced, .sfp or electrodes.tsv file with electrode positions.");
  private static final Option<List<String>> AS_EEG = typeOption(ChannelType.EEG);
  private static final Option<List<String>> AS_EOG = typeOption(ChannelType.EOG);
  private static final Option<List<String>> AS_ECG = typeOption(ChannelType.ECG);
  private static final Option<List<String>> AS_OTHER = typeOption(ChannelType.OTHER);

  private static final Option<List<String>> AS_GOOD =
      Option.optional(
          "as-good",
          Kind.CHANNELS,
          "Use these channels although the file or a sidecar calls them bad.");

  private static Option<List<String>> typeOption(ChannelType type) {
    return Option.optional(
        "as-" + type.id(),
        Kind.CHANNELS,
        "Give these channels the type " + type.id() + " first, whatever their labels suggest.");
  }

  @Override
  public StepSpec spec() {
    return StepSpec.of(
            "select",
            Service.INGESTION,
            "Keeps some of the channels.",
            TYPE,
            CHANNELS,
            EXCLUDE,
            FIRST,
            SITES,
            POSITIONS,
            AS_EEG,
            AS_EOG,
            AS_ECG,
            AS_OTHER,
            AS_GOOD)
        .withoutRate();
  }

  @Override
  public List<Sidecar> sidecars(Options options) {
    return options.find(POSITIONS).<Sidecar>map(Sidecar.Positions::new).stream().toList();
  }

  @Override
  public Plan plan(Options options, Header input) {
    List<Channel> channels = retyped(options, input.channels());
    Optional<TenTwenty> sites =
        options
            .find(SITES)
            .filter(any -> options.find(CHANNELS).isEmpty() && options.find(FIRST).isEmpty())
            .map(any -> new TenTwenty(channels));
    List<Integer> asked = rows(options, channels);
    List<Integer> rows = sites.map(found -> found.among(asked)).orElse(asked);
    if (rows.isEmpty()) {
      throw new SkipException(
          "no channel is left; the recording has "
              + channels.stream()
                  .map(c -> c.label() + " (" + c.type().id() + ")")
                  .collect(joining(", "))
              + ". If a type is wrong, correct it with --set select.as-eeg=LIST");
    }
    List<Channel> kept = rows.stream().map(channels::get).toList();
    Set<String> labels = new HashSet<>(kept.stream().map(Channel::label).toList());
    ChannelList.present(options.find(AS_GOOD).orElse(List.of()), channels)
        .forEach(row -> labels.remove(channels.get(row).label()));
    Header output =
        input
            .edit()
            .channels(kept)
            .badChannels(
                input.badChannels().stream().filter(bad -> labels.contains(bad.label())).toList())
            .ica(renumbered(input.ica(), rows))
            .build();
    return Plan.streaming(
        output,
        context -> {
          report(input, output, context);
          sites
              .flatMap(found -> found.warning(kept))
              .ifPresent(text -> context.warn("sites-missing", text));
          return chunk ->
              context.emit(rows.stream().map(row -> chunk.rows()[row]).toArray(float[][]::new));
        });
  }

  private static List<Channel> retyped(Options options, List<Channel> original) {
    List<Channel> channels = new ArrayList<>(original);
    BiConsumer<Option<List<String>>, ChannelType> retype =
        (option, type) -> {
          for (int row :
              options
                  .find(option)
                  .map(list -> ChannelList.resolve(list, original))
                  .orElse(new int[0])) {
            channels.set(row, original.get(row).withType(type));
          }
        };
    retype.accept(AS_EEG, ChannelType.EEG);
    retype.accept(AS_EOG, ChannelType.EOG);
    retype.accept(AS_ECG, ChannelType.ECG);
    retype.accept(AS_OTHER, ChannelType.OTHER);
    // One that was not taken for EEG has no position yet.
    return channels.equals(original) ? channels : Placement.placed(channels, Map.of());
  }

  private static List<Integer> rows(Options options, List<Channel> channels) {
    // One list serves a folder of recordings with different montages.
    Set<Integer> excluded = ChannelList.present(options.find(EXCLUDE).orElse(List.of()), channels);
    List<ChannelType> types = options.find(TYPE).orElse(List.of(ChannelType.values()));
    return options
        .find(CHANNELS)
        .map(list -> IntStream.of(ChannelList.resolve(list, channels)))
        .orElseGet(() -> IntStream.range(0, channels.size()))
        .filter(row -> types.contains(channels.get(row).type()) && !excluded.contains(row))
        .limit(options.find(FIRST).orElse(channels.size()))
        .boxed()
        .toList();
  }

  private static @Nullable Ica renumbered(@Nullable Ica ica, List<Integer> rows) {
    return ica == null || !rows.containsAll(ica.channels())
        ? null
        : new Ica(ica.weights(), ica.sphere(), ica.channels().stream().map(rows::indexOf).toList());
  }

  private static void report(Header input, Header output, StepContext context) {
    List<String> kept = output.labels();
    String leftOut =
        input.labels().stream().filter(label -> !kept.contains(label)).collect(joining(", "));
    context.audit(
        AuditEvent.Level.INFO,
        "channels-selected",
        "kept "
            + kept.size()
            + " of "
            + input.channels().size()
            + " channels"
            + (leftOut.isEmpty() ? "" : "; left out " + leftOut),
        Map.of("kept", String.join(", ", kept), "leftOut", leftOut));
    if (input.ica() != null && output.ica() == null) {
      context.warn(
          "ica-dropped",
          "the ICA decomposition is dropped, since it uses channels that are left out");
    }
  }
}
