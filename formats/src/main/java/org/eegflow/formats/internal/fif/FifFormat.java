package org.eegflow.formats.internal.fif;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.Sequence;
import org.eegflow.formats.internal.binary.StoredRecording;
import org.eegflow.formats.internal.channels.Clues;
import org.jspecify.annotations.Nullable;

/** Raw FIF files. The later parts of one that is split are its sidecars. */
public final class FifFormat implements Format {
  private static final String SIGNATURE = "\0\0\0\144\0\0\0\37";

  /** Parts have 2 GB. */
  private static final int MOST_PARTS = 200;

  @Override
  public String name() {
    return "FIF";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("fif");
  }

  @Override
  public boolean matches(FileStart start) {
    return start.startsWith(SIGNATURE);
  }

  /** MNE keeps events, models and more in FIF files, beside the recordings. */
  @Override
  public Optional<String> whyNotARecording(Path file) throws IOException {
    try (BinaryFile binary = new BinaryFile(file)) {
      FifTags tags = new FifTags(binary);
      return tags.whole && tags.raw.isEmpty()
          ? Optional.of("a FIF file of " + content(tags))
          : Optional.empty();
    }
  }

  @Override
  public List<Path> sidecars(Path file) throws IOException {
    try (Parts parts = new Parts()) {
      parts.open(file, new Warnings());
      return parts.tags.stream().skip(1).map(part -> part.file.path()).toList();
    }
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    Parts parts = new Parts();
    try {
      Warnings warnings = new Warnings();
      parts.open(file, warnings);
      return warnings.finish("FIF", List.of(recording(parts.tags, warnings)), parts);
    } catch (IOException | RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  private static Recording recording(List<FifTags> parts, Warnings warnings) throws IOException {
    FifTags first = parts.get(0);
    if (first.whole && first.raw.isEmpty()) {
      throw new FormatException(
          first.file.path(), "holds " + content(first) + "; use the raw file");
    } else if (first.linked(Fif.PREVIOUS_PART).isPresent()) {
      warnings.addUnfinished(
          "this is a later part of a split recording; open its first part to get all of it");
    }
    FifChannels channels = FifChannels.of(first);
    FifSamples samples = new FifSamples();
    for (FifTags part : parts) {
      FifChannels own = FifChannels.of(part);
      if (!own.clues().equals(channels.clues())) {
        throw new FormatException(
            part.file.path(),
            "has other channels than the part before it; copy all parts of the recording again");
      }
      samples.add(part, own);
    }
    if (samples.samples == 0) {
      throw first.file.damaged("it is truncated, with no samples");
    }
    InfoBuilder info =
        new InfoBuilder(first.file.path()).mainsHz(first.number(Fif.INFO, Fif.MAINS));
    List<String> bad = first.texts(Fif.BAD_CHANNELS, Fif.NAMES);
    for (Clues channel : channels.clues()) {
      info.channel(channel, samples.samples);
      if (bad.contains(channel.label())) {
        info.lastIsBad();
      }
    }
    for (Map.Entry<Long, Long> skip : samples.skips.entrySet()) {
      info.gap(skip.getKey(), skip.getValue() / info.rateHz());
    }
    double firstSeconds = samples.first / info.rateHz();
    info.startTime(start(first.date(), firstSeconds));
    addAnnotations(first, firstSeconds, info, warnings);
    return new StoredRecording(
        info.build("", samples.layouts.stream().anyMatch(Layout::mayHaveMissing)),
        new Sequence(samples.layouts.size(), samples.layouts::get));
  }

  /** Every part holds all of them, timed from the start of the measurement. */
  private static void addAnnotations(
      FifTags tags, double firstSeconds, InfoBuilder info, Warnings warnings) throws IOException {
    double[] onsets = tags.numbers(Fif.ANNOTATIONS, Fif.ONSETS);
    double[] ends = tags.numbers(Fif.ANNOTATIONS, Fif.ENDS);
    List<String> texts = tags.texts(Fif.ANNOTATIONS, Fif.TEXT);
    if (onsets.length > 0 && (ends.length != onsets.length || texts.size() != onsets.length)) {
      warnings.add("the annotations are damaged and are left out");
      return;
    }
    for (int i = 0; i < onsets.length; i++) {
      info.event(new Event(onsets[i] - firstSeconds, ends[i] - onsets[i], texts.get(i)));
    }
  }

  /** MNE writes 0 seconds and too many microseconds for no date. */
  private static @Nullable LocalDateTime start(double[] date, double firstSeconds) {
    double micros = date.length < 2 ? Double.NaN : (date[0] + firstSeconds) * 1e6 + date[1];
    return !(Math.abs(micros) < 1e16) || (date[0] == 0 && date[1] >= 1e6)
        ? null
        : LocalDate.EPOCH.atStartOfDay().plus(Math.round(micros), ChronoUnit.MICROS);
  }

  private static String content(FifTags tags) {
    if (tags.blocks.contains(Fif.EPOCHS)) {
      return "epochs, not a continuous recording";
    }
    return tags.blocks.contains(Fif.EVOKED)
        ? "averages, not a continuous recording"
        : "something else than samples, such as events or a model";
  }

  /** A recording's open files. */
  private static final class Parts implements Closeable {
    final List<FifTags> tags = new ArrayList<>();
    private final List<BinaryFile> files = new ArrayList<>();

    void open(Path first, Warnings warnings) throws IOException {
      for (Optional<Path> path = Optional.of(first); path.isPresent(); ) {
        Path file = path.get();
        if (files.size() == MOST_PARTS
            || files.stream().anyMatch(known -> known.path().equals(file))) {
          throw new FormatException(
              first,
              "has parts that lead in a circle, or more than the limit of "
                  + MOST_PARTS
                  + "; save it again");
        }
        files.add(new BinaryFile(file));
        FifTags part = new FifTags(files.get(files.size() - 1));
        tags.add(part);
        Optional<String> next = part.linked(Fif.NEXT_PART);
        path = next.flatMap(name -> FileNames.beside(file, name));
        if (!part.whole) {
          warnings.addUnfinished("the file is truncated; the samples that it holds are read");
        } else if (next.isPresent() && path.isEmpty()) {
          warnings.addUnfinished(
              "its next part, "
                  + next.get()
                  + ", is missing, so the recording ends early; put it beside this one");
        }
      }
    }

    @Override
    public void close() throws IOException {
      for (BinaryFile file : files) {
        file.close();
      }
    }
  }
}
