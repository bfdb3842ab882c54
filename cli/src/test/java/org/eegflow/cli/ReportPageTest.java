package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.export.Manifest;
import org.eegflow.export.ResultsFolder;
import org.eegflow.export.RunFiles;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.web.Browser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the pages from disk in Chromium, as a user does. */
class ReportPageTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";
  private static Browser browser;

  @TempDir Path out;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = Browser.start();
  }

  @AfterAll
  static void stopBrowser() throws IOException {
    if (browser != null) {
      browser.close();
    }
  }

  private void export(String name, String steps, Header header, Result... more) throws IOException {
    Recipe recipe = StepHarness.recipe(steps);
    Job job =
        new Job(
            "id",
            "run",
            name,
            "tester",
            recipe,
            new Job.Source(MARKUP + ".edf", "", Map.of()),
            Job.Batch.NONE);
    float[][] rows = StepHarness.noise(header.channels().size(), (int) header.samples(), 1);
    StepHarness.Run run = StepHarness.run(recipe, header, rows, 1000, false);
    try (JobDestination.Collector collector = ResultsFolder.forRun(out, Set.of()).open(job)) {
      collector.accept(job.submitted());
      for (Result result : run.results()) {
        collector.accept(result);
      }
      for (Result result : more) {
        collector.accept(result);
      }
      collector.finish(run.outcome());
    }
  }

  private static Header header() {
    List<Channel> channels =
        Stream.of("Fp1", "Fp2", "C3", "C4", "O1", "O2", MARKUP)
            .map(label -> Channel.eeg(label).withPosition(StandardPositions.of(label).orElse(null)))
            .toList();
    return Header.of(200, 8000, channels).build();
  }

  private void open(String page) throws IOException {
    browser.open(out.resolve(page).toUri());
    assertThat(browser.errors()).isEmpty();
  }

  private static String sections() throws IOException {
    return browser
        .run("return [...document.querySelectorAll('section')].map(s => s.id).join(' ')")
        .asText();
  }

  @Test
  void everySectionIsDrawnAndMarkupStaysText() throws IOException {
    Header header =
        header()
            .edit()
            .badChannels(List.of(new BadChannel(MARKUP, "<b>flat</b>", false)))
            .badSegments(List.of(new BadSegment(2, 1, "noisy")))
            .gaps(List.of(new Gap(4000, 5)))
            .events(List.of(new Event(3, 0, "<!--<script>")))
            .build();
    export(
        "<i>a #1",
        "highpass: {cutoff: 1}, quality, windows: {lengths: [10s]}, spectrogram",
        header);
    open("<i>a #1/report.html");

    assertThat(sections())
        .isEqualTo("verdict traces spectra channels timeline metrics pictures steps");
    assertThat(browser.texts("h1")).containsExactly("<i>a #1");
    assertThat(browser.texts("header .muted")).containsExactly(MARKUP + ".edf · recipe custom");
    assertThat(browser.texts("#verdict li")).contains("1 of 7 EEG channels are bad (14.3 %).");
    assertThat(browser.texts("#channels td")).containsExactly(MARKUP, "bad", "<b>flat</b>");
    assertThat(browser.texts("#timeline title")).containsExactly("noisy", "gaps", "<!--<script>");
    assertThat(browser.texts("#traces .curve")).hasSize(14);
    assertThat(browser.texts("#spectra canvas")).hasSize(1);
    assertThat(browser.texts("#steps h3"))
        .containsExactly("read", "1highpass", "2quality", "3windows", "4spectrogram", "export");
    assertThat(browser.run("return [...document.images].map(i => i.naturalWidth)"))
        .hasSize(6)
        .allMatch(width -> width.asInt() > 0);

    List<String> times = browser.texts("#traces text");
    browser.click(".tabs button:last-child");
    assertThat(browser.texts("#traces text")).isNotEqualTo(times);

    Manifest manifest = Manifest.read(out, "<i>a #1");
    assertThat(manifest.outputs()).containsKey("<i>a #1/report.html");
    assertThat(manifest.faults()).isEmpty();
    assertThat(out.resolve("<i>a #1").toFile().list())
        .containsOnly("report.html", "recording.json", "audit.jsonl", "metrics.csv");
  }

  private static Result attachment(String path, String json) {
    return new Result.Attachment(path, json.getBytes(UTF_8));
  }

  @Test
  void eachStepThatRepairedHasALaneInWhichTimeCountsOnce() throws IOException {
    String repairs = "[{\"onset\":2,\"duration\":2},{\"onset\":3,\"duration\":2}]";
    export(
        "a",
        "reference",
        header(),
        attachment("pops/repairs.json", repairs),
        attachment("eyes-2/repairs.json", "[{\"onset\":30,\"duration\":0.5}]"),
        attachment("muscle/repairs.json", "[]"),
        attachment("add-on/repairs.json", "no JSON"));
    open("a/report.html");

    assertThat(browser.texts("#timeline title")).containsExactly("eyes-2", "pops");
    assertThat(browser.texts("#timeline text")).contains("1× · 0.5 s", "2× · 3 s");
    assertThat(browser.texts("#timeline .mark.repair")).hasSize(2);
  }

  @Test
  void removalsAreShownByStepTheLargestFirstAndLeaveNoFile() throws IOException {
    String steps = "kaiser: {pass: 80, stop: 90}, kaiser: {pass: 10, stop: 15}";
    export("a", steps, header());
    byte[] first = Files.readAllBytes(out.resolve("a/report.html"));
    export("a", steps, header());
    open("a/report.html");

    assertThat(out.resolve("a/report.html")).hasBinaryContent(first);
    assertThat(out.resolve("a/.preview")).doesNotExist();
    assertThat(browser.texts("#removals figure:first-child figcaption"))
        .containsExactly("Before kaiser-2", "Before kaiser");
    assertThat(browser.texts("#removals title")).contains(MARKUP + " ");
    assertThat(browser.texts("#removals .curve.taken")).hasSize(14);

    List<String> times = browser.texts("#removals text");
    browser.click("#removals .tabs button:last-child");
    assertThat(browser.texts("#removals text")).isNotEqualTo(times);
  }

  /** The field is the coordinate x, so each contour must lie where x has its level. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2",
        "T7 C3 Cz C4 T8",
        "T7 T7 F3 F4 P3 P4 T8 T8"
      })
  void aScalpMapIsSmoothEvenForARowOfElectrodesOrTwoInOnePlace(String labels) throws IOException {
    List<Position> places =
        Stream.of(labels.split(" ")).map(l -> StandardPositions.of(l).orElseThrow()).toList();
    Object component =
        Json.object(
            "label", "brain",
            "reasons", List.of(),
            "map", places.stream().map(Position::x).toList(),
            "spectrum", List.of(0, 1),
            "timeCourse", Json.object("onset", 0, "rate", 1, "values", List.of(0, 1)));
    Object tree =
        Json.object(
            "channels",
                places.stream()
                    .map(p -> Json.object("position", List.of(p.x(), p.y(), p.z())))
                    .toList(),
            "frequencies", List.of(1, 2),
            "components", List.of(component));
    export("a", "reference", header(), attachment("ica/components.json", Json.write(tree)));
    open("a/report.html");

    // Where the contours cross the line from ear to ear, as x on the sphere.
    JsonNode crossings =
        browser.run(
            """
            const radius = document.querySelector('.component .outline').transform.baseVal[1].matrix.a;
            return [...document.querySelector('.contour').getAttribute('d').matchAll(/M(\\S+) (\\S+)L(\\S+) ([^M]+)/g)]
              .filter(m => m[2] < 50 !== m[4] < 50)
              .map(m => Math.sin((m[1] - 50) / radius * Math.PI / 2)).sort((a, b) => a - b)
            """);
    double peak = places.stream().mapToDouble(p -> Math.abs(p.x())).max().orElseThrow();
    double[] levels = {-0.8, -0.6, -0.4, -0.2, 0.2, 0.4, 0.6, 0.8};
    assertThat(crossings).hasSize(levels.length);
    for (int i = 0; i < levels.length; i++) {
      // A quarter of the distance between contours.
      assertThat(crossings.get(i).asDouble() / peak).isCloseTo(levels[i], within(0.05));
    }
  }

  @Test
  void aTableWithoutRateOrPositionsGetsOnlyTheSectionsItCanFillAndNoForeignScript()
      throws IOException {
    export("table", "reference", StepHarness.header(Double.NaN, 50, "a", "b"));
    open("table/report.html");
    assertThat(sections()).isEqualTo("verdict traces steps");

    browser.run(
        "document.body.append(Object.assign(document.createElement('script'), {text: 'document.title = 1'}))");
    assertThat(browser.errors()).singleElement().asString().contains("Content Security Policy");
  }

  @Test
  void theIndexListsTheWorstFirstWithReasonsAndLinks() throws IOException {
    export("a", "reference", header());
    export(
        "b <u>#%",
        "reference", header().edit().badSegments(List.of(new BadSegment(0, 12, "noisy"))).build());
    export(
        "c",
        "reference",
        header().edit().badSegments(List.of(new BadSegment(0, 30, "noisy"))).build());
    export("d", "windows: {lengths: [2min]}, spectrogram", header());
    export("e", "reference: {to: ['<s>']}", header());
    RunFiles.write(out, List.of("<b>passed over"));
    open("index.html");

    assertThat(browser.texts("td .badge"))
        .containsExactly("failed", "skipped", "poor", "poor", "good");
    List<String> reasons = browser.texts("td:last-child");
    assertThat(reasons.get(0)).contains("<s>");
    assertThat(reasons.get(1)).contains("choose a shorter window");
    assertThat(reasons.get(2)).isEqualTo("75.0 % of the time is marked bad.");
    assertThat(browser.texts(".reasons li")).containsExactly("<b>passed over");
    browser.click("tbody tr:nth-child(4) a");
    assertThat(browser.texts("h1")).containsExactly("b <u>#%");
  }

  @Test
  void theBlinksOfTheEeglabTutorialAreFoundAndGone() throws IOException {
    Path recording = SharedData.path("recordings/eeglab/eeglab_data.set");
    assertThat(
            Main.execute(
                "run",
                recording.toString(),
                "--recipe",
                "resting-state",
                "--direct",
                "--out",
                out.toString()))
        .isZero();
    open("eeglab_data/report.html");

    assertThat(browser.texts(".component.removed b")).anyMatch(title -> title.endsWith("eye"));
    assertThat(browser.texts(".component image")).hasSameSizeAs(browser.texts("article.component"));
    assertThat(browser.texts("#removals figure:first-child figcaption"))
        .contains("Before asr")
        .endsWith("Before robust-reference");
    browser.click(".zoom button");
    JsonNode heights =
        browser.run(
            "return [...document.querySelectorAll('#traces text')].filter(t => t.firstChild.data === 'FPz')"
                + ".map(t => t.nextSibling.getBBox().height)");
    assertThat(heights.get(0).asDouble())
        .as("raw against processed")
        .isGreaterThan(2.5 * heights.get(1).asDouble());
  }
}
