package org.eegflow.export.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eegflow.pipeline.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IgtStudyTest {
  @TempDir Path out;

  /** The balance after decision n is {@code start + n}. */
  private Path subject(String name, int decisions, int start, String study) throws IOException {
    Path folder = Files.createDirectories(out.resolve(name));
    List<?> events =
        IntStream.rangeClosed(1, decisions)
            .mapToObj(
                n ->
                    Json.object("table", "IGT.csv", "columns", Map.of("balance", "" + (start + n))))
            .toList();
    Object metric = Json.object("name", "noise-floor", "unit", "uV^2", "mean", (1 + start) / 2.0);
    Files.writeString(
        folder.resolve("recording.json"),
        Json.write(
            Json.object(
                "outputs",
                Map.of(),
                "recipe",
                Map.of("study", study),
                "events",
                events,
                "metrics",
                List.of(metric))));
    return folder;
  }

  @Test
  void aShortTableIsReportedAndLeavesNoStepInTheAverage() throws IOException {
    List<Path> folders =
        List.of(
            subject("a", 200, 1001, "igt"),
            subject("b", 200, 3001, "igt"),
            subject("c", 50, 9001, "igt"),
            subject("d", 200, 5, ""));

    assertThat(IgtStudy.write(out, folders))
        .containsExactly(
            "c: IGT.csv has 50 of 200 decisions, so it is left out of the average balance");
    assertThat(Files.readAllLines(out.resolve("study/balance.csv")))
        .hasSize(201)
        .startsWith("decision,mean,sem,subjects", "1,2002,1000,2")
        .endsWith("200,2201,1000,2");
    assertThat(Files.readAllLines(out.resolve("study/band_power.csv")))
        .containsExactly(
            "subject,metric,mean,unit",
            "a,noise-floor,501,uV^2",
            "b,noise-floor,1501,uV^2",
            "c,noise-floor,4501,uV^2");
    assertThat(out.resolve("study/balance.png")).isNotEmptyFile();
    assertThat(out.resolve("study/band_power.png")).isNotEmptyFile();
  }

  @Test
  void aDamagedSubjectIsNamedAndOneSubjectStillGivesFigures() throws IOException {
    List<Path> folders = List.of(subject("a", 200, 0, "igt"), subject("b", 200, 0, "igt"));
    Path damaged = out.resolve("b/recording.json");
    Files.writeString(damaged, Files.readString(damaged).replace("metrics", "met"));
    assertThat(IgtStudy.write(out, folders))
        .singleElement()
        .asString()
        .contains("b is left out", "recording.json lists no metrics");
    assertThat(Files.readAllLines(out.resolve("study/balance.csv"))).contains("7,7,,1");
    assertThat(out.resolve("study/band_power.png")).isNotEmptyFile();
  }

  @Test
  void otherRecipesGetNoStudyFolder() throws IOException {
    assertThat(IgtStudy.write(out, List.of(subject("a", 3, 0, "")))).isEmpty();
    assertThat(out.resolve("study")).doesNotExist();
  }
}
