package org.eegflow.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Lines;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Says what a file holds: channels and why each has its type, rates, events, gaps and marked faults.",
    footer = {"", "Example:", "  eegflow inspect night.edf --json"})
final class InspectCommand implements Callable<Integer> {
  private static final int EVENTS_SHOWN = 10;

  @Parameters(paramLabel = "FILE", description = "A recording in any format that eegflow reads.")
  private Path path = Path.of("");

  @Option(names = "--json", description = "Print JSON, with every event.")
  private boolean json;

  @Mixin private RateOption rate = new RateOption();

  @Override
  public Integer call() throws IOException {
    try (RecordingFile file = Recordings.open(path, new ReadOptions(rate.hz()))) {
      List<RecordingInfo> infos = file.recordings().stream().map(Recording::info).toList();
      Inputs.warnings(file).forEach(this::warn);
      if (infos.stream().anyMatch(info -> !info.header().hasRate() && !info.channels().isEmpty())) {
        warn("the file states no sampling rate; give it with --fs HZ");
      }
      System.out.print(
          json
              ? Json.pretty(
                  Json.object(
                      "format",
                      file.format(),
                      "recordings",
                      infos.stream().map(info -> tree(file, info)).toList()))
              : infos.stream().map(info -> text(file.format(), info)).collect(joining("\n")));
      System.out.flush();
    }
    return 0;
  }

  private void warn(String warning) {
    System.err.println(Lines.oneLine("warning: " + path + ": " + warning));
  }

  private String name(RecordingInfo info) {
    return info.name().isEmpty() ? FileNames.stem(path) : info.name();
  }

  private Map<String, @Nullable Object> tree(RecordingFile file, RecordingInfo info) {
    Header header = info.header();

    Timeline timeline = header.timeline();
    DoubleUnaryOperator stated =
        elapsed ->
            file.countsStoredTime() && !header.gaps().isEmpty()
                ? timeline.spanOf(elapsed, 0).start() / header.rateHz()
                : elapsed;
    return Json.object(
        "name", name(info),
        "samplingRate", header.rateHz(),
        "startTime", Json.time(header.startTime()),
        "channels",
            info.channels().stream()
                .map(
                    stored ->
                        Json.object(
                            "label",
                            stored.channel().originalLabel(),
                            "type",
                            stored.channel().type().id(),
                            "unit",
                            stored.channel().unit(),
                            "samplingRate",
                            stored.rateHz(),
                            "samples",
                            stored.samples(),
                            "why",
                            stored.reason(),
                            "guessed",
                            stored.guessed(),
                            "bad",
                            header.isBad(stored.channel())))
                .toList(),
        "events",
            header.events().stream()
                .map(
                    event ->
                        Json.object(
                            "onset",
                            stated.applyAsDouble(event.onset()),
                            "elapsed",
                            event.onset(),
                            "duration",
                            event.duration(),
                            "label",
                            event.label(),
                            "columns",
                            event.columns()))
                .toList(),
        "gaps",
            header.gaps().stream()
                .map(gap -> Json.object("sample", gap.sample(), "seconds", gap.seconds()))
                .toList(),
        "badSegments",
            header.badSegments().stream()
                .map(
                    bad ->
                        Json.object(
                            "onset",
                            bad.onset(),
                            "duration",
                            bad.duration(),
                            "reason",
                            bad.reason()))
                .toList(),
        "reference",
            Json.object(
                "state",
                header.reference().kind().name().toLowerCase(Locale.ROOT),
                "channels",
                header.reference().channels()),
        "mainsHz", header.mainsHz());
  }

  private String text(String format, RecordingInfo info) {
    Header header = info.header();
    List<String> lines = new ArrayList<>();
    lines.add(
        name(info)
            + ": "
            + format
            + ", "
            + Lines.count(info.channels().size(), "channel")
            + (header.hasRate()
                ? ", "
                    + Numbers.plain(header.samples() / header.rateHz())
                    + " s at "
                    + Numbers.plain(header.rateHz())
                    + " Hz"
                : "")
            + (header.startTime() == null ? "" : ", from " + Json.time(header.startTime()))
            + reference(header.reference())
            + (Double.isNaN(header.mainsHz())
                ? ""
                : ", mains " + Numbers.plain(header.mainsHz()) + " Hz"));
    int width =
        info.channels().stream()
            .mapToInt(stored -> stored.channel().originalLabel().length())
            .max()
            .orElse(0);
    String layout = "%5s  %-" + Math.max(5, width) + "s  %-7s  %-6s  %8s  %10s  %s";
    if (!info.channels().isEmpty()) {
      lines.add(
          String.format(Locale.ROOT, layout, "#", "label", "type", "unit", "Hz", "samples", "why"));
    }
    for (int i = 0; i < info.channels().size(); i++) {
      StoredChannel stored = info.channels().get(i);
      Channel channel = stored.channel();
      lines.add(
          String.format(
              Locale.ROOT,
              layout,
              i + 1,
              channel.originalLabel(),
              channel.type().id(),
              channel.unit(),
              header.hasRate() ? Numbers.plain(stored.rateHz()) : "?",
              stored.samples(),
              (stored.guessed() ? "a guess: " : "")
                  + stored.reason()
                  + (header.isBad(channel) ? "; marked as bad" : "")));
    }
    addList(
        lines,
        "event",
        header.events(),
        event -> Numbers.plain(event.onset()) + " s  " + event.label());
    addList(
        lines,
        "gap",
        header.gaps(),
        gap -> Numbers.plain(gap.seconds()) + " s after sample " + gap.sample());
    if (!header.badSegments().isEmpty()) {
      addList(
          lines,
          "bad segment",
          header.badSegments(),
          bad ->
              Numbers.plain(bad.onset())
                  + " s, for "
                  + Numbers.plain(bad.duration())
                  + " s  "
                  + bad.reason());
    }
    return lines.stream().map(Lines::oneLine).collect(joining("\n", "", "\n"));
  }

  private static String reference(ReferenceState state) {
    return switch (state.kind()) {
      case COMMON -> "";
      case AVERAGE -> ", average reference";
      case BIPOLAR -> ", bipolar";
      case CHANNELS -> ", referenced to " + String.join(" and ", state.channels());
    };
  }

  private static <T> void addList(
      List<String> lines, String noun, List<T> items, Function<T, String> line) {
    lines.add(
        Lines.count(items.size(), noun)
            + (items.size() > EVENTS_SHOWN ? " (--json lists all)" : ""));
    items.stream().limit(EVENTS_SHOWN).forEach(item -> lines.add("  " + line.apply(item)));
  }
}
