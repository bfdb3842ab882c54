package org.eegflow.cli;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.recipe.Steps;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** docs/steps.md, made from the steps themselves so that it cannot drift from them. */
final class StepReference {
  private StepReference() {}

  static String markdown() {
    StringBuilder text =
        new StringBuilder(
            """
            # Steps and their options

            This page is the output of `./eegflow recipes --steps`. [Recipes](recipes.md) says how steps are
            combined. Every step also takes `enabled: false`.
            """);
    for (Step step : Steps.all().values()) {
      StepSpec spec = step.spec();
      text.append(
          "\n## `"
              + spec.name()
              + "`\n\n"
              + spec.summary()
              + " Service: "
              + (step.readsSamples() ? spec.service().id() : "that of the step before it")
              + ".\n");
      text.append(
          spec.options().isEmpty()
              ? ""
              : "\n| Option | Takes | Default | Meaning |\n|---|---|---|---|\n");
      for (Option<?> option : spec.options()) {
        String fallback =
            option.required()
                ? "required"
                : option.fallback() == null
                    ? ""
                    : "`" + Json.write(option.fallback()).replace("\"", "") + "`";
        text.append(
            Stream.of(
                    "`" + option.name() + "`", option.kind().description(), fallback, option.doc())
                .map(cell -> cell.replace("|", "\\|"))
                .collect(joining(" | ", "| ", " |\n")));
      }
    }
    return text.toString();
  }
}
