package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IcaStepTest {

  @ParameterizedTest
  @CsvSource({
    "eye,250",
    "eye,128",
    "eye,1000",
    "muscle,250",
    "heart,250",
    "line-noise,250",
    "channel-noise,250"
  })
  void namesAndRemovesAnArtifactAndNothingElse(String label, double rateHz) throws IOException {
    ArtifactScene scene = new ArtifactScene(rateHz, 60);
    Map<String, Runnable> artifacts =
        Map.of(
            "eye",
            scene::blinks,
            "muscle",
            scene::muscle,
            "heart",
            scene::heart,
            "line-noise",
            scene::mains,
            "channel-noise",
            scene::pops);
    artifacts.get(label).run();

    StepHarness.Run run = scene.run("ica");

    assertThat(rejectedLabels(run)).containsExactly(label);
    assertThat(scene.error(run.rows())).isLessThan(scene.error(scene.rows) / 3);
    assertThat(run.header().rankLoss()).isEqualTo(1);
  }

  @Test
  void reportsTheIterationsOfBothPasses() {
    StepHarness.Run run = new ArtifactScene(250, 60).run("ica: {iterations: 2, tolerance: 1e-9}");

    assertThat(run.all(AuditEvent.class))
        .filteredOn(event -> event.action().equals("ica-fitted"))
        .singleElement()
        .satisfies(event -> assertThat(event.details()).containsEntry("iterations", "4"));
  }

  @Test
  void leavesACleanRecordingAlone() throws IOException {
    ArtifactScene scene = new ArtifactScene(250, 60);

    StepHarness.Run run = scene.run("ica");

    assertThat(run.rows()).isDeepEqualTo(scene.rows);
    assertThat(report(run).get("components").findValuesAsText("label")).containsOnly("brain");
  }

  @Test
  void findsBlinksWithoutPositionsAndSaysThatMapsWereNotRead() throws IOException {
    Header header = StepHarness.header(250, 15_000, ArtifactScene.LABELS.toArray(String[]::new));

    StepHarness.Run run = StepHarness.run("ica", header, new ArtifactScene(250, 60).blinks().rows);

    assertThat(rejectedLabels(run)).containsExactly("eye");
    // Without positions, nothing confirms that what went was the eyes.
    assertThat(run.warnings())
        .satisfiesExactly(
            one -> assertThat(one).contains("positions"),
            one -> assertThat(one).contains("ica.enabled=false"));
  }

  @Test
  void fittingAndRemovingApartGivesTheBytesOfOnePass() {
    ArtifactScene scene = new ArtifactScene(250, 60).blinks();

    StepHarness.Run once = scene.run("ica: {reject: [4, 1]}");
    StepHarness.Run fitted = scene.run("ica: {reject: []}");
    StepHarness.Run resumed =
        StepHarness.run("ica: {fit: false, reject: [1, 4]}", fitted.header(), fitted.rows());

    assertThat(fitted.rows()).isDeepEqualTo(scene.rows);
    assertThat(resumed.rows()).isDeepEqualTo(once.rows());
    assertThat(attachment(resumed, "components.json"))
        .isEqualTo(attachment(once, "components.json"));
    assertThat(
            StepHarness.run("ica: {fit: false, reject: [1]}", once.header(), once.rows())
                .header()
                .rankLoss())
        .isEqualTo(2);
  }

  @Test
  void fitsGoodChannelsAndGoodSamplesAtTheStatedRank() throws IOException {
    ArtifactScene scene = new ArtifactScene(250, 60).blinks();
    Header header =
        scene
            .header()
            .rankLoss(1)
            .gaps(List.of(new Gap(5000, 100)))
            .badChannels(List.of(new BadChannel("Pz", "given", false)))
            .badSegments(List.of(new BadSegment(0, 10, "given")))
            .build();
    Arrays.fill(scene.rows[14], Float.NaN);

    StepHarness.Run run = StepHarness.run("ica", header, scene.rows);

    assertThat(run.header().ica().channels()).hasSize(18).doesNotContain(14);
    assertThat(run.all(AuditEvent.class))
        .anyMatch(event -> event.message().contains("17 components to 18 channels and 50 s"));
    assertThat(new String(attachment(run, "unmixing.npy"), UTF_8)).contains("(17, 18)");
    assertThat(new String(attachment(run, "mixing.npy"), UTF_8)).contains("(18, 17)");
    assertThat(report(run).at("/components/0/timeCourse/onset").asDouble())
        .matches(t -> t == 10 || t >= 120);
  }

  @Test
  void withFourChannelsNothingIsRemovedUnasked() {
    ArtifactScene scene = new ArtifactScene(128, 20).blinks();
    Header header =
        scene.header().channels(scene.header().build().channels().subList(0, 4)).build();
    float[][] rows = Arrays.copyOf(scene.rows, 4);

    StepHarness.Run run = StepHarness.run("ica", header, rows);

    assertThat(run.rows()).isDeepEqualTo(rows);
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("only 4 components"));
  }

  @Test
  void dataThatCannotBeDecomposedAreLeftOutWithAReason() {
    ArtifactScene scene = new ArtifactScene(250, 20);
    Header allBad =
        scene
            .header()
            .badChannels(
                ArtifactScene.LABELS.stream().map(l -> new BadChannel(l, "given", false)).toList())
            .build();

    assertThat(new ArtifactScene(250, 5).run("ica").warnings())
        .singleElement()
        .asString()
        .contains("needs 10 s");
    assertThat(StepHarness.run("ica", allBad, scene.rows).warnings())
        .singleElement()
        .asString()
        .contains("2 good channels");
    assertThat(StepHarness.run("ica", scene.header().build(), new float[19][5000]).warnings())
        .singleElement()
        .asString()
        .contains("flat");
  }

  @Test
  void impossibleRequestsAreRefused() {
    ArtifactScene scene = new ArtifactScene(250, 20);

    assertThat(scene.run("ica: {reject: [20]}").outcome().reason())
        .contains("component 20", "only 19");
    assertThat(scene.run("ica: {fit: false}").outcome().reason()).contains("no decomposition");
    assertThat(new ArtifactScene(250, 5).run("ica: {reject: [1]}").outcome().reason())
        .contains("there are none");
    assertThat(scene.run("ica: {model: absent.onnx}").outcome().reason())
        .contains("absent.onnx is not a file");
  }

  @Test
  void onAClusterOnlyModelsUnderARootGetAsFarAsTheAddOn(@TempDir Path folder) throws IOException {
    Path root = Files.createDirectory(folder.resolve("models"));
    Path inside = Files.createFile(root.resolve("a.onnx"));
    Path outside = Files.createFile(folder.resolve("models-b.onnx"));
    Path link = Files.createSymbolicLink(root.resolve("link.onnx"), outside);
    try {
      System.setProperty(ModelFile.ROOTS_PROPERTY, root.toString());
      assertThatThrownBy(() -> ModelFile.find(inside.toString()))
          .hasMessageContaining("mvn -Ponnx");
      for (Path path :
          List.of(outside, link, root.resolve("../models-b.onnx"), folder.resolve("absent"))) {
        assertThatThrownBy(() -> ModelFile.find(path.toString()))
            .hasMessageContaining("this cluster allows");
      }
      System.setProperty(ModelFile.ROOTS_PROPERTY, "");
      assertThatThrownBy(() -> ModelFile.find(inside.toString()))
          .hasMessageContaining("this cluster allows");
    } finally {
      System.clearProperty(ModelFile.ROOTS_PROPERTY);
    }
  }

  private static List<String> rejectedLabels(StepHarness.Run run) throws IOException {
    List<String> labels = new ArrayList<>();
    for (JsonNode component : report(run).get("components")) {
      assertThat(component.get("reasons")).isNotEmpty();
      if (component.get("rejected").asBoolean()) {
        labels.add(component.get("label").asText());
      }
    }
    return labels;
  }

  private static JsonNode report(StepHarness.Run run) throws IOException {
    return Json.read(new String(attachment(run, "components.json"), UTF_8));
  }

  private static byte[] attachment(StepHarness.Run run, String name) {
    return run.all(Result.Attachment.class).stream()
        .filter(a -> a.path().equals("ica/" + name))
        .findAny()
        .orElseThrow()
        .content();
  }
}
