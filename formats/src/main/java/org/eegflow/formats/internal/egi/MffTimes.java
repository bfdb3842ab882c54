package org.eegflow.formats.internal.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.text.Xml;
import org.jspecify.annotations.Nullable;

/** The start, the pauses and the events of an MFF. */
final class MffTimes {
  private static final Pattern NINE_DECIMALS = Pattern.compile(".*\\.\\d{9}(?!\\d).*");

  private MffTimes() {}

  /** Adds them to a builder that has its channels. An event's keys are never read. */
  static void read(MffFolder folder, MffSignal signal, InfoBuilder info) throws IOException {
    String recordTime =
        folder
            .needed("info.xml", "the start time and the events are")
            .map(xml -> xml.text("recordTime"))
            .orElse("");
    List<Xml> epochs =
        folder.needed("epochs.xml", "pauses are").map(xml -> xml.all("epoch")).orElse(List.of());
    double unit = unitSeconds(epochs, signal, recordTime);
    double firstSeconds = addGaps(folder, epochs, unit, signal, info);
    OffsetDateTime zero = time(recordTime);
    if (zero == null) {
      folder
          .file("info.xml")
          .ifPresent(
              file ->
                  folder
                      .warnings()
                      .add("info.xml has no usable recordTime, so there are no events"));
      return;
    }
    OffsetDateTime start = zero.plusNanos(Math.round(firstSeconds * 1e9));
    info.startTime(start.toLocalDateTime());
    for (Path file : folder.files()) {
      if (FileNames.name(file).toLowerCase(Locale.ROOT).startsWith("events")) {
        for (Xml event :
            folder
                .optional(Optional.of(file), "events")
                .map(xml -> xml.all("event"))
                .orElse(List.of())) {
          add(event, start, unit, info, folder.warnings());
        }
      }
    }
  }

  private static void add(
      Xml event, OffsetDateTime start, double unit, InfoBuilder info, Warnings warnings)
      throws FormatException {
    OffsetDateTime begin = time(event.text("beginTime"));
    if (begin == null) {
      warnings.add("some events have no usable time and are left out");
      return;
    }
    double onset =
        Fields.secondsBetween(
            start.toLocalDateTime(),
            begin.withOffsetSameInstant(start.getOffset()).toLocalDateTime());
    String text = event.text("label");
    String code = event.text("code");
    info.event(
        new Event(
            onset,
            event.number("duration") * unit,
            code.isEmpty() ? text : code,
            "",
            text.isEmpty() || text.equals(code) ? Map.of() : Map.of("label", text)));
  }

  /** Each epoch after the first follows a pause or a cut. Gives the first one's time. */
  private static double addGaps(
      MffFolder folder, List<Xml> epochs, double unit, MffSignal signal, InfoBuilder info)
      throws FormatException {
    double first = 0;
    double end = 0;
    for (int i = 0; i < epochs.size(); i++) {
      Xml epoch = epochs.get(i);
      double begin = epoch.number("beginTime") * unit;
      if (!(Math.abs(begin) < 1e9
          && epoch.number("firstBlock") >= 1
          && epoch.number("lastBlock") >= epoch.number("firstBlock"))) {
        throw new FormatException(
            folder.signal(),
            "has an epoch in epochs.xml without a time or blocks; copy the whole folder again");
      } else if (epoch.number("lastBlock") > signal.blocks()) {
        folder
            .warnings()
            .addUnfinished(
                MffFolder.SIGNAL + " is truncated: epochs.xml lists blocks that it lacks");
      }
      if (i == 0) {
        first = begin;
      } else {
        info.gap(
            signal.samplesIn((long) epoch.number("firstBlock") - 1),
            Math.rint((begin - end) * 1e6) / 1e6);
      }
      end = begin + samples(epoch, signal) / (double) signal.rateHz();
    }
    return first;
  }

  /** Old files count nanoseconds. The samples show it, and so do the decimals of the start. */
  private static double unitSeconds(List<Xml> epochs, MffSignal signal, String recordTime) {
    for (Xml epoch : epochs) {
      double unit =
          samples(epoch, signal)
              / (double) signal.rateHz()
              / (epoch.number("endTime") - epoch.number("beginTime"));
      for (double known : new double[] {1e-6, 1e-9}) {
        if (Math.abs(unit / known - 1) < 0.1) {
          return known;
        }
      }
    }
    return NINE_DECIMALS.matcher(recordTime).matches() ? 1e-9 : 1e-6;
  }

  private static long samples(Xml epoch, MffSignal signal) {
    return signal.samplesIn((long) epoch.number("lastBlock"))
        - signal.samplesIn((long) epoch.number("firstBlock") - 1);
  }

  private static @Nullable OffsetDateTime time(String text) {
    try {
      OffsetDateTime time =
          OffsetDateTime.parse(text.replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"));
      return time.getYear() >= 1 && time.getYear() <= 9999 ? time : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
