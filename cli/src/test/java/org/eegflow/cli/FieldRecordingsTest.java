package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a user sees of recordings that are not as tidy as made ones, from the file to its results.
 */
class FieldRecordingsTest {
  private static final String SITES = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz";
  private static final int RATE_HZ = 200;
  private static final int SAMPLES = 30 * RATE_HZ;

  @TempDir Path root;

  private static Header header(String labels) {
    return StepHarness.header(RATE_HZ, SAMPLES, labels.split(" "));
  }

  private static float[][] noise(Header header) {
    return StepHarness.noise(header.channels().size(), SAMPLES, 1);
  }

  private Path save(ExportFormat format, Header header, float[][] rows) throws IOException {
    try (SignalWriter writer = format.open(root, "a", header)) {
      writer.write(rows, SAMPLES);
      writer.finish();
    }
    return root.resolve(format.fileName("a"));
  }

  /** Gives recording.json. The recipe is a built-in one's name or a list of steps. */
  private JsonNode run(Path file, String recipe, String... settings) throws IOException {
    String named =
        recipe.startsWith("[")
            ? Files.writeString(root.resolve("r.yaml"), "steps: " + recipe).toString()
            : recipe;
    Stream<String> words =
        Stream.of(
            "run",
            file.toString(),
            "--direct",
            "--recipe",
            named,
            "--out",
            root.resolve("out").toString());
    Call call =
        Call.of(
            Stream.concat(words, Stream.of(settings).map(one -> "--set=" + one))
                .toArray(String[]::new));
    assertThat(call.text()).contains(": done");
    return Json.read(
        Files.readString(
            root.resolve("out").resolve(FileNames.stem(file)).resolve("recording.json")));
  }

  @Test
  void aGuessWarnsOnlyWhileItChangesTheResult() throws IOException {
    Header header = header(SITES + " Ch20 ECG");
    Path file = save(ExportFormat.EDF, header, noise(header));
    assertThat(Call.of("inspect", file.toString()).text())
        .contains(
            "the label names a site", "a guess: it has only a number", "the label says 'ecg'");
    assertThat(run(file, "[select, reference]").path("warnings").toString())
        .contains("Ch20: not taken as EEG", "select.as-eeg");
    assertThat(run(file, "[select, reference]", "select.as-other=Ch20").path("warnings")).isEmpty();
    assertThat(run(file, "spectrogram", "windows.lengths=10s").path("warnings")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"60,true", "50,false"})
  void humThatTheNotchMissesIsAWarning(int notchHz, boolean warns) throws IOException {
    Header header = header("Fz Cz");
    float[][] rows = noise(header);
    for (int t = 0; t < SAMPLES; t++) {
      rows[1][t] += (float) (20 * Math.sin(2 * Math.PI * 50 * t / RATE_HZ));
    }
    String warnings =
        run(save(ExportFormat.EDF, header, rows), "[notch: {frequencies: " + notchHz + "}]")
            .path("warnings")
            .toString();
    assertThat(warnings.contains("notch: strong mains hum at 50 Hz is left in 1 of 2"))
        .as(warnings)
        .isEqualTo(warns);
  }

  @Test
  void aDropoutThatNobodyMarkedGivesNoNumberAndFlagsItsEpoch() throws IOException {
    Header header = header("Fz Cz Pz");
    float[][] rows = noise(header);
    Arrays.fill(rows[0], 0, 5 * RATE_HZ, 0);
    Stream.of(rows).forEach(row -> Arrays.fill(row, 10 * RATE_HZ, 20 * RATE_HZ, 0));
    JsonNode result =
        run(
            save(ExportFormat.EDF, header, rows),
            "[highpass: {cutoff: 1}, epochs: {every: 10s}, band-power: {bands: alpha}]");
    assertThat(result.path("badSegments").toString())
        .isEqualTo("[{\"onset\":10,\"duration\":10,\"reason\":\"dropout\"}]");
    assertThat(root.resolve("out/a/metrics.csv"))
        .content()
        .contains("alpha,2,Cz,NaN", "bad-share,1,,0,", "bad-share,2,,1,");
    assertThat(root.resolve("out/a/epochs.csv"))
        .content()
        .contains("2,interval,10,bad segment: dropout");
  }

  @Test
  void anEventsFieldsReachEpochsAndExportsAndItsPrivateOnesDoNot() throws IOException {
    Header header =
        header("Fz Cz")
            .edit()
            .events(
                List.of(
                    new Event(5, 0, "square", "", Map.of("position", "2", "subject", "Quixley"))))
            .build();
    JsonNode result = run(save(ExportFormat.SET, header, noise(header)), "[epochs]", "export=bids");
    assertThat(result.toString()).doesNotContain("Quixley");
    assertThat(root.resolve("out/a/epochs.csv"))
        .hasContent("epoch,label,onset,flag,position\n1,square,5,,2");
    assertThat(root.resolve("out/bids/sub-a/eeg/sub-a_task-unknown_events.tsv"))
        .hasContent("onset\tduration\ttrial_type\tposition\n5\t0\tsquare\t2");
    assertThat(root.resolve("out/bids/sub-a/eeg/sub-a_task-unknown_desc-custom_eeg.edf")).exists();
  }

  @Test
  void aTablesClockAndATriggerChannelCanBeNamed() throws IOException {
    Header header = header("Fz Sync").edit().gaps(List.of(new Gap(10 * RATE_HZ, 2))).build();
    float[][] rows = {noise(header)[0], new float[SAMPLES]};
    rows[1][20 * RATE_HZ] = 5;
    Path file =
        save(
            ExportFormat.SET,
            header
                .edit()
                .channels(
                    List.of(Channel.eeg("Fz"), Channel.eeg("Sync").withType(ChannelType.TRIGGER)))
                .build(),
            rows);
    Files.writeString(root.resolve("a_events.tsv"), "onset\ttrial_type\n15\tgo\n");
    JsonNode guessed = run(file, "[epochs]");
    assertThat(guessed.path("events")).extracting(e -> e.path("onset").asInt()).containsExactly(17);
    assertThat(guessed.path("warnings").toString()).contains("epochs.table-time", "epochs.trigger");
    JsonNode told =
        run(file, "[epochs: {table: a_events.tsv, table-time: elapsed, trigger: Sync}]");
    assertThat(told.path("events"))
        .extracting(e -> e.path("onset").asInt())
        .containsExactlyInAnyOrder(15, 22);
    assertThat(told.path("warnings")).isEmpty();
  }

  @Test
  void cleaningLeavesAMarkedStretchOutAndItsReasonIsAnAnnotation() throws IOException {
    Header header =
        header("Fp1 Fp2 F3 F4 C3 C4 P3 P4")
            .edit()
            .badSegments(List.of(new BadSegment(0, 20, "Quixley unplugged")))
            .build();
    float[][] rows = noise(header);
    for (int c = 0; c < rows.length; c++) {
      for (int i = 0; i < SAMPLES; i++) {
        rows[c][i] =
            rows[c][i] / 20 + (float) ((20 + 10 * c) * Math.sin(2 * Math.PI * 10 * i / RATE_HZ));
      }
    }
    Arrays.fill(rows[0], 0, 20 * RATE_HZ, 0);
    JsonNode result =
        run(
            save(ExportFormat.FIF, header, rows),
            "[highpass: {cutoff: 1}, bad-channels]",
            "deidentify=annotations");
    assertThat(result.path("badChannelDetails").toString()).doesNotContain("flat");
    assertThat(result.path("badSegments").toString())
        .isEqualTo("[{\"onset\":0,\"duration\":20,\"reason\":\"marked\"}]");
  }

  @Test
  void exportsSuitMne() throws IOException {
    List<Channel> channels =
        List.of(new Channel("Fc5", "Fc5.", ChannelType.EEG, "", null), Channel.eeg("FPZ"));
    Header header =
        Header.of(RATE_HZ, SAMPLES, channels).gaps(List.of(new Gap(RATE_HZ, 5))).build();
    try (SignalWriter writer = ExportFormat.EDF.open(root, "a", header)) {
      writer.write(noise(header), SAMPLES);
      assertThat(writer.finish()).singleElement().asString().contains("EDF+D", "MNE");
    }
    JsonNode read =
        Json.read(Call.of("inspect", root.resolve("a.edf").toString(), "--json").text())
            .findPath("channels");
    assertThat(read.findValuesAsText("label")).containsExactly("FC5", "Fpz");
    assertThat(read.findValuesAsText("unit")).containsOnly("uV");
  }
}
