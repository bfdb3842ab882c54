package org.eegflow.export.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static final Recipe RECIPE =
      new Recipe("none", List.of(), List.of(), false, false, Map.of(), Set.of(), "");
  private static final Header HEADER =
      StepHarness.header(
          100, 10_000, IntStream.range(0, 20).mapToObj(i -> "E" + i).toArray(String[]::new));

  private static Verdict of(Header header, AuditEvent... events) {
    return Verdict.of(RECIPE, header, List.of(events), Outcome.DONE);
  }

  private static AuditEvent warning(String action) {
    return new AuditEvent(
        Instant.EPOCH, 1, "lowpass", AuditEvent.Level.WARNING, action, "why", Map.of());
  }

  @ParameterizedTest
  @CsvSource({
    "2, 10, GOOD",
    "3, 0, CHECK",
    "0, 10.5, CHECK",
    "5, 25, CHECK",
    "6, 0, POOR",
    "0, 25.5, POOR"
  })
  void theGradeFollowsTheStatedSharesAndOverlapsCountOnce(
      int channels, double seconds, Verdict.Grade grade) {
    Header header =
        HEADER
            .edit()
            .badChannels(
                IntStream.range(0, channels)
                    .mapToObj(i -> new BadChannel("E" + i, "flat", i % 2 == 0))
                    .toList())
            .badSegments(
                List.of(
                    new BadSegment(5, seconds, "noisy"), new BadSegment(5, seconds / 2, "flat")))
            .build();
    assertThat(of(header).grade()).isEqualTo(grade);
    assertThat(of(header).reasons().isEmpty()).isEqualTo(grade == Verdict.Grade.GOOD);
  }

  @Test
  void aWarningAsksForACheckButAFilterThatDoesNotApplyIsOnlyNoted() {
    assertThat(of(HEADER, warning("doubtful")).grade()).isEqualTo(Verdict.Grade.CHECK);
    Verdict leftOut = of(HEADER, warning(AuditEvent.LEFT_OUT));
    assertThat(leftOut.grade()).isEqualTo(Verdict.Grade.GOOD);
    assertThat(leftOut.notes()).contains("lowpass: why");
  }

  @Test
  void aRecipeThatDoesNotCleanClaimsNothingAboutTheSignal() {
    Verdict verdict = of(HEADER);
    assertThat(List.of(verdict.badChannels(), verdict.badTime())).containsOnly("not checked");
    assertThat(verdict.notes()).singleElement().asString().contains("does not vouch");
  }
}
