package org.eegflow.formats.internal.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.channels.StatedReference;
import org.eegflow.formats.internal.text.Sample;
import org.eegflow.formats.internal.text.Table;
import org.eegflow.formats.internal.text.TextFiles;

/** What the sidecars of a BIDS recording say about it. {@code participants.tsv} is never read. */
public final class BidsSidecars {
  private static final int MOST_JSON_BYTES = 4 << 20;
  private static final String ABSENT = "n/a";

  private final Path recording;
  private final Optional<Path> channels;
  private final Optional<Path> scans;
  private final List<Path> descriptions;

  public BidsSidecars(Path recording, BidsTree tree) {
    this.recording = recording;
    channels = tree.table("channels.tsv");
    scans = tree.table("scans.tsv");
    descriptions = tree.descriptions();
  }

  public List<Path> files() {
    return Stream.of(channels.stream(), scans.stream(), descriptions.stream())
        .flatMap(each -> each)
        .toList();
  }

  /** The info with what they say. One that cannot be read is a warning. */
  public RecordingInfo applyTo(RecordingInfo info, Consumer<String> warn) {
    RecordingInfo typed = info;
    try {
      typed = channels.isPresent() ? ChannelsTable.applied(channels.get(), info, warn) : info;
    } catch (IOException e) {
      warn.accept("channel types and bad channels were not read from " + e.getMessage());
    }
    Header.Builder header = typed.header().edit();
    for (int i = descriptions.size() - 1; i >= 0; i--) {
      try {
        describe(descriptions.get(i), typed.header(), header, warn);
      } catch (IOException e) {
        warn.accept("the mains and the reference were not read from " + e.getMessage());
      }
    }
    try {
      if (scans.isPresent()) {
        start(scans.get()).ifPresent(header::startTime);
      }
    } catch (IOException e) {
      warn.accept("the start time was not read from " + e.getMessage());
    }
    return new RecordingInfo(info.name(), header.build(), typed.channels(), info.mayHaveMissing());
  }

  private void describe(Path file, Header before, Header.Builder header, Consumer<String> warn)
      throws IOException {
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(TextFiles.read(file, MOST_JSON_BYTES));
    } catch (JsonProcessingException e) {
      throw new FormatException(file, "is not valid JSON; correct it", e);
    }
    if (json.has("PowerLineFrequency")) {
      double hz = json.path("PowerLineFrequency").asDouble(Double.NaN);
      header.mainsHz(hz > 0 ? hz : before.mainsHz());
    }
    JsonNode reference =
        json.has("EEGReference") ? json.path("EEGReference") : json.path("iEEGReference");
    // A file that states its own reference was changed by a program that kept it up to date.
    if (reference.isTextual() && before.reference().equals(ReferenceState.COMMON)) {
      StatedReference.apply(reference.asText(), header);
    }
    double rateHz = json.path("SamplingFrequency").asDouble(Double.NaN);
    if (file.equals(descriptions.get(0)) && Math.abs(rateHz / before.rateHz() - 1) > 1e-3) {
      warn.accept(
          FileNames.name(file)
              + " gives a rate of "
              + Numbers.plain(rateHz)
              + " Hz, but the recording's own "
              + Numbers.plain(before.rateHz())
              + " Hz is used; correct the one that is wrong");
    }
  }

  /** The time as it is written, with any zone dropped. */
  private Optional<LocalDateTime> start(Path file) throws IOException {
    Table table =
        Table.read(file, cells -> Table.find(cells, List.of("filename")) >= 0)
            .orElseThrow(() -> new FormatException(file, "has no column named 'filename'; add it"));
    int time = table.column("acq_time");
    for (Sample.Row row : time < 0 ? List.<Sample.Row>of() : table.rows()) {
      String name = FileNames.lastPart(row.cell(table.column("filename")));
      String text = row.cell(time);
      if (name.startsWith(FileNames.stem(recording) + ".")
          && !text.isEmpty()
          && !text.equalsIgnoreCase(ABSENT)) {
        try {
          return Optional.of(
              LocalDateTime.from(DateTimeFormatter.ISO_DATE_TIME.parse(text.replace(' ', 'T'))));
        } catch (DateTimeException e) {
          throw new FormatException(
              file,
              "line " + row.line() + " has no acq_time such as 2021-03-25T14:30:00; correct it",
              e);
        }
      }
    }
    return Optional.empty();
  }
}
