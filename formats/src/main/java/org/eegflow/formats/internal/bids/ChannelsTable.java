package org.eegflow.formats.internal.bids;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Infos;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.channels.Finding;
import org.eegflow.formats.internal.text.Sample;
import org.eegflow.formats.internal.text.Table;
import org.jspecify.annotations.Nullable;

/** A BIDS {@code channels.tsv}: the type of each channel, and whether it is bad. */
final class ChannelsTable {
  private static final String SOURCE = "channels.tsv";
  private static final int SHOWN = 5;

  private ChannelsTable() {}

  static RecordingInfo applied(Path file, RecordingInfo info, Consumer<String> warn)
      throws IOException {
    Table table =
        Table.read(file, cells -> Table.find(cells, List.of("name")) >= 0)
            .orElseThrow(() -> new FormatException(file, "has no column named 'name'; add it"));
    Limits.channels(file, table.rows().size());
    Header header = info.header();
    List<Clues> clues =
        new ArrayList<>(
            info.channels().stream()
                .map(s -> Clues.of(s.channel().originalLabel(), s.channel().unit(), s.rateHz()))
                .toList());
    List<BadChannel> bad = new ArrayList<>(header.badChannels());
    List<String> unknown = new ArrayList<>();
    for (Sample.Row row : table.rows()) {
      String name = cell(table, row, "name");
      OptionalInt found =
          ChannelList.find(name.replaceFirst("^'(?=[-=+@])", ""), header.channels());
      if (found.isEmpty()) {
        unknown.add(name);
        continue;
      }
      int index = found.getAsInt();
      clues.set(index, clues.get(index).withStated(stated(cell(table, row, "type"))));
      String label = header.channels().get(index).label();
      if (cell(table, row, "status").equalsIgnoreCase("bad")) {
        bad.removeIf(known -> known.label().equals(label));
        // status_description is free text, which may name a person.
        bad.add(new BadChannel(label, "marked bad in " + SOURCE, false));
      }
    }
    if (!unknown.isEmpty()) {
      warn.accept(
          FileNames.name(file)
              + " lists channels that the recording lacks ("
              + unknown.stream().limit(SHOWN).collect(joining(", "))
              + (unknown.size() > SHOWN ? " and more" : "")
              + "), so their types and status are not used; correct their names");
    }
    List<Finding> findings = ChannelTypes.of(clues);
    List<StoredChannel> stored = new ArrayList<>(info.channels());
    for (int i = 0; i < stored.size(); i++) {
      StoredChannel old = stored.get(i);
      Finding finding = findings.get(i);
      if (clues.get(i).stated() != null) {
        stored.set(
            i,
            new StoredChannel(
                old.channel().withType(finding.type()),
                old.rateHz(),
                old.samples(),
                finding.reason(),
                finding.guessed()));
      }
    }
    return Infos.withChannels(
        Infos.withHeader(info, header.edit().badChannels(bad).build()), stored);
  }

  /** BIDS has many types for what is not a signal of the body, such as MEGMAG. */
  private static Clues.@Nullable Stated stated(String type) {
    Clues.Stated known = Clues.Stated.of(type, SOURCE);
    return known != null || type.isEmpty() || type.equalsIgnoreCase("n/a")
        ? known
        : new Clues.Stated(ChannelType.OTHER, SOURCE, false);
  }

  private static String cell(Table table, Sample.Row row, String column) {
    int index = table.column(column);
    return index < 0 ? "" : row.cell(index);
  }
}
