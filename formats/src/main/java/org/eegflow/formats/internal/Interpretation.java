package org.eegflow.formats.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.channels.Placement;
import org.eegflow.formats.internal.events.EventClock;
import org.eegflow.formats.internal.events.Marks;
import org.eegflow.formats.internal.events.Repeats;
import org.eegflow.formats.internal.events.Triggers;
import org.eegflow.formats.internal.text.EventTables;
import org.eegflow.formats.internal.text.PositionFiles;

/**
 * Gives what a reader found its meaning, in the same way for every format: sidecars, positions, the
 * reference, and events from all their sources.
 */
public final class Interpretation {
  /** Western words never have three such letters in a row; Cyrillic or Greek read as Latin do. */
  private static final Pattern GARBLED = Pattern.compile("[\\u00A1-\\u00FF]{3}");

  private final Format format;
  private final Sidecars sidecars;
  private final Warnings warnings = new Warnings();

  private Interpretation(Format format, Sidecars sidecars) {
    this.format = format;
    this.sidecars = sidecars;
  }

  /** The same file, understood. A sidecar that cannot be read is a warning. */
  public static RecordingFile of(RecordingFile opened, Format format, Sidecars sidecars)
      throws IOException {
    Interpretation meaning = new Interpretation(format, sidecars);
    opened.warnings().forEach(meaning.warnings::add);
    Map<String, Position> positions = meaning.positions();
    List<Recording> recordings = new ArrayList<>();
    for (Recording recording : opened.recordings()) {
      recordings.add(
          new Described(
              meaning.describe(recording, positions, opened.recordings().size() == 1), recording));
    }
    return new OpenFile(
        opened.format(),
        recordings,
        meaning.warnings.lines(),
        opened.unfinished(),
        opened.lostAsCsv(),
        format.countsStoredTime(),
        opened);
  }

  private record Described(RecordingInfo info, Recording stored) implements Recording {
    @Override
    public SampleReader read(int... channels) throws IOException {
      return stored.read(channels);
    }
  }

  private RecordingInfo describe(
      Recording recording, Map<String, Position> positions, boolean alone) throws IOException {
    RecordingInfo info =
        sidecars
            .bids()
            .map(bids -> bids.applyTo(recording.info(), warnings::add))
            .orElse(recording.info());
    Header header = info.header();
    header = header.edit().channels(Placement.placed(header.channels(), positions)).build();
    ReferenceState labelled = Lead.referenceOf(header.channels());
    if (header.reference().equals(ReferenceState.COMMON)
        || labelled.kind() == ReferenceState.Kind.BIPOLAR) {
      header = header.edit().reference(labelled).build();
    }
    if (header.hasRate() && !format.readsTriggers()) {
      List<Event> triggers = Triggers.of(recording, info, warnings::add);
      header =
          header.edit().events(Repeats.merged(header.events(), triggers, header.rateHz())).build();
    }
    if (header.hasRate() && alone && sidecars.events().isPresent()) {
      header = withTable(header, sidecars.events().get());
    }
    warnOfText(header);
    return Infos.withHeader(info, Marks.applied(header));
  }

  private Header withTable(Header header, Path table) {
    EventClock clock = new EventClock(null, format.countsStoredTime(), warnings::add);
    try {
      List<Event> listed = EventTables.read(table, null, header, clock);
      return header.edit().events(Repeats.merged(listed, header.events(), header.rateHz())).build();
    } catch (IOException e) {
      warnings.add("events were not read from " + e.getMessage());
      return header;
    }
  }

  private Map<String, Position> positions() {
    try {
      return sidecars.positions().isPresent()
          ? PositionFiles.read(sidecars.positions().get())
          : Map.of();
    } catch (IOException e) {
      warnings.add("positions were not read from " + e.getMessage());
      return Map.of();
    }
  }

  private void warnOfText(Header header) {
    for (Channel channel : header.channels()) {
      if (channel.type() == ChannelType.EEG && !channel.unit().equals(Channel.MICROVOLTS)) {
        warnings.addFor(
            channel.label(), "no unit of voltage is stated, so values are taken as microvolts");
      }
    }
    if (header.events().stream().anyMatch(event -> GARBLED.matcher(event.label()).find())) {
      warnings.add(
          "some event texts look garbled, as in a code page other than Windows-1252; save them as UTF-8");
    }
  }
}
