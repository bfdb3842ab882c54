package org.eegflow.pipeline.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;
import org.junit.jupiter.api.Test;

/** One step, as it was released and with an option that came later. */
class AddedOptionTest {
  private static final Option<Double> BY = Option.of("by", Kind.NUMBER, 2, "The factor.");
  private static final Option<Double> PLUS = Option.added("plus", Kind.NUMBER, 0, "The offset.");
  private static final Step RELEASED = scale(BY);
  private static final Step TODAY = scale(BY, PLUS);
  private static final String RECIPE = "steps: [scale]";

  @Test
  void atItsDefaultHoweverSpeltItChangesNoIdAndAnOlderServiceTakesTheJob() {
    Recipe before = parse(RELEASED, RECIPE);
    for (Recipe now :
        List.of(
            parse(TODAY, RECIPE),
            parse(TODAY, RECIPE, "scale.plus=0"),
            parse(TODAY, "steps: [scale: {plus: '0.0'}]"))) {
      assertThat(now.steps().get(0).options().get(PLUS)).isZero();
      assertThat(now.toJson()).contains("{\"scale\":{\"by\":2}}");
      assertThat(idOf(now)).isEqualTo(idOf(before));
      assertThat(idOf(parse(RELEASED, now.toJson()))).isEqualTo(idOf(before));
    }
  }

  @Test
  void anyOtherValueTravelsAndMakesAnotherJob() {
    Recipe set = parse(TODAY, RECIPE, "scale.plus=5");

    assertThat(idOf(set)).isNotEqualTo(idOf(parse(TODAY, RECIPE)));
    assertThat(parse(TODAY, set.toJson()).steps().get(0).options().get(PLUS)).isEqualTo(5);
    assertThatThrownBy(() -> parse(RELEASED, set.toJson()))
        .hasMessageContaining("unknown option 'plus'");
  }

  @Test
  void aWrongValueIsRefusedWithTheOtherErrors() {
    assertThatThrownBy(() -> parse(TODAY, "steps: [scale: {plus: much, by: more}]"))
        .hasMessageContaining("plus must be a number, got 'much'")
        .hasMessageContaining("by must be a number, got 'more'");
  }

  private static Recipe parse(Step step, String text, String... settings) {
    return new RecipeParser("test", Map.of("scale", step)).parse(text, List.of(settings));
  }

  private static String idOf(Recipe recipe) {
    return Job.idOf("ward-3", "night", "content", recipe);
  }

  private static Step scale(Option<?>... options) {
    return new Step() {
      @Override
      public StepSpec spec() {
        return StepSpec.of("scale", Service.FILTERING, "Scales.", options);
      }

      @Override
      public Plan plan(Options given, Header input) {
        throw new UnsupportedOperationException("it is only parsed");
      }
    };
  }
}
