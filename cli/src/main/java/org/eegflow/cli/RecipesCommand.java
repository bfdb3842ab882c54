package org.eegflow.cli;

import org.eegflow.pipeline.recipe.Recipes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Lists the built-in recipes, or prints one as commented YAML.",
    footer = {"", "Example:", "  eegflow recipes spectrogram > mine.yaml"})
final class RecipesCommand implements Runnable {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The recipe to print.")
  private @Nullable String name;

  @Option(names = "--steps", description = "Print every step with its options, as Markdown.")
  private boolean steps;

  @Override
  public void run() {
    if (steps) {
      System.out.print(StepReference.markdown());
    } else if (name != null) {
      System.out.print(Recipes.text(name));
    } else {
      Recipes.BUILT_IN.forEach(
          recipe -> System.out.printf("%-15s%s%n", recipe, Recipes.summary(recipe)));
    }
    System.out.flush();
  }
}
