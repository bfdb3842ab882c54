package org.eegflow.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.SafeText;

/**
 * One recording of a BIDS derivative, as EDF with its sidecars. The files that all recordings share
 * are the same whichever writes them.
 */
final class BidsWriter implements SignalWriter {
  private static final String NO_TASK = "unknown";
  private static final int LONGEST_DESC = 32;
  private static final Pattern BIDS_NAME =
      Pattern.compile(
          "(.*_)??(sub-\\p{Alnum}+)(?:_(ses-\\p{Alnum}+))?_task-(\\p{Alnum}+)(?:_acq-(\\p{Alnum}+))?(_run-\\d+)?_eeg");
  private static final String DESCRIPTION =
      """
      {
        "Name": "EEG written by eegflow",
        "BIDSVersion": "1.9.0",
        "DatasetType": "derivative",
        "GeneratedBy": [{"Name": "eegflow"}]
      }
      """;
  private static final String README =
      """
      EEG written by eegflow as EDF+, with voltages in microvolts. Events that start with BAD_ mark
      stretches that should not be analysed, and each channels.tsv says which channels are bad.
      """;

  private final Path root;
  private final Path stem;
  private final String task;

  /** What marks the signal as processed. The validator refuses it on the tables. */
  private final String desc;

  private final Header header;
  private final EdfWriter samples;

  /**
   * A name that was found under a BIDS folder keeps its parts, and one of letters and digits
   * becomes the subject. Any other gains a digest, since dropping characters could make two names
   * one.
   */
  BidsWriter(Path root, String name, Header header, String processing) throws IOException {
    this.root = root;
    this.header = header;
    Matcher parts = BIDS_NAME.matcher(name);
    if (parts.matches() && !parts.group(4).equalsIgnoreCase(NO_TASK)) {
      task = parts.group(4);
      String owner = parts.group(2) + (parts.group(3) == null ? "" : "_" + parts.group(3));
      String acquisition =
          Objects.toString(parts.group(5), "")
              + ((owner + "_eeg_").equals(parts.group(1)) ? "" : digest(name));
      stem =
          root.resolve(
              owner.replace('_', '/')
                  + "/eeg/"
                  + owner
                  + "_task-"
                  + task
                  + (acquisition.isEmpty() ? "" : "_acq-" + acquisition)
                  + Objects.toString(parts.group(6), ""));
    } else {
      task = NO_TASK;
      String plain = name.replaceAll("\\P{Alnum}", "");
      String subject = "sub-" + (plain.equals(name) ? name : plain + "x" + digest(name));
      stem = root.resolve(subject + "/eeg/" + subject + "_task-" + task);
    }
    String label = processing.replaceAll("\\P{Alnum}", "");
    desc =
        processing.isEmpty()
            ? ""
            : "desc-"
                + (label.isEmpty()
                    ? "preproc"
                    : label.substring(0, Math.min(label.length(), LONGEST_DESC)))
                + "_";
    samples = new EdfWriter(file(desc + "eeg.edf"), header);
  }

  private static String digest(String name) {
    return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().substring(24);
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    samples.write(rows, count);
  }

  @Override
  public List<String> finish() throws IOException {
    Files.createDirectories(FileNames.folder(stem));
    List<String> warnings = samples.finish();
    Files.writeString(root.resolve("dataset_description.json"), DESCRIPTION);
    Files.writeString(root.resolve("README"), README);
    Files.writeString(file(desc + "eeg.json"), description());
    Files.writeString(file("channels.tsv"), channels());
    List<Event> events = Notes.of(header);
    if (!events.isEmpty()) {
      Files.writeString(file("events.tsv"), events(events));
    }
    return warnings;
  }

  private static String events(List<Event> events) {
    List<String> columns = Notes.columns(events);
    StringBuilder table =
        new StringBuilder(
            row(
                Stream.concat(Stream.of("onset", "duration", "trial_type"), columns.stream())
                    .toArray(String[]::new)));
    for (Event event : events) {
      Stream<String> own =
          Stream.of(Notes.seconds(event.onset()), Notes.seconds(event.duration()), event.label());
      table.append(
          row(
              Stream.concat(
                      own, columns.stream().map(name -> event.columns().getOrDefault(name, "")))
                  .toArray(String[]::new)));
    }
    return table.toString();
  }

  private String description() {
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("TaskName", task)
        .put(
            "EEGReference",
            header.reference().equals(ReferenceState.COMMON)
                ? "as recorded"
                : Notes.reference(header))
        .put("SamplingFrequency", header.rateHz())
        .put("PowerLineFrequency", "n/a")
        .put("SoftwareFilters", "n/a")
        .put("RecordingType", header.gaps().isEmpty() ? "continuous" : "discontinuous");
    if (!Double.isNaN(header.mainsHz())) {
      json.put("PowerLineFrequency", header.mainsHz());
    }
    for (ChannelType type :
        List.of(ChannelType.EEG, ChannelType.EOG, ChannelType.ECG, ChannelType.EMG)) {
      json.put(type.name() + "ChannelCount", header.rows(channel -> channel.type() == type).length);
    }
    return json.toPrettyString().replace("\r\n", "\n") + "\n";
  }

  private String channels() {
    StringBuilder table =
        new StringBuilder(row("name", "type", "units", "status", "status_description"));
    List<String> labels = EdfHeaderText.labels(header);
    for (int i = 0; i < labels.size(); i++) {
      Channel channel = header.channels().get(i);
      String why =
          header.badChannels().stream()
              .filter(bad -> bad.label().equals(channel.label()))
              .map(bad -> bad.reason() + (bad.interpolated() ? " (interpolated)" : ""))
              .collect(joining("; "));
      table.append(
          row(
              labels.get(i),
              Notes.type(channel),
              samples.units().get(i),
              header.isBad(channel) ? "bad" : "good",
              why));
    }
    return table.toString();
  }

  private static String row(String... cells) {
    return Arrays.stream(cells)
        .map(cell -> cell.isBlank() ? "n/a" : SafeText.cell(cell.replaceAll("\\p{Cc}", " ")))
        .map(cell -> cell.startsWith("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell)
        .collect(joining("\t", "", "\n"));
  }

  private Path file(String ending) {
    return stem.resolveSibling(FileNames.name(stem) + "_" + ending);
  }

  @Override
  public void close() throws IOException {
    samples.close();
  }
}
