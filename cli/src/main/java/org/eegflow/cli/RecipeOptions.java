package org.eegflow.cli;

import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose and adjust a recipe. */
public final class RecipeOptions {
  @Option(
      names = "--recipe",
      paramLabel = "NAME|FILE",
      description = "A built-in recipe ('eegflow recipes' lists them) or a YAML file.")
  @Nullable String name;

  @Option(
      names = "--set",
      paramLabel = "STEP.OPTION=VALUE",
      description =
          "Changes an option; VALUE is YAML. STEP#2 means only the second step of that name.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--export",
      paramLabel = "FORMATS",
      description = "Also write the processed signal: npy, csv, edf, set, mat, bids, fif.")
  List<String> export = new ArrayList<>();

  @Option(names = "--keep-steps", description = "Save the signal after every step.")
  boolean keepSteps;

  @Option(
      names = "--deidentify",
      paramLabel = "WHAT",
      description = "Replace file names, drop dates, drop annotations: names, dates, annotations.")
  List<String> deidentify = new ArrayList<>();

  public RecipeOptions() {}

  /** With a recipe to use when none is given. */
  public RecipeOptions(String fallback) {
    name = fallback;
  }

  public Recipe load() {
    require(
        name != null,
        "--recipe is required; the built-in ones are %s",
        String.join(", ", Recipes.BUILT_IN));
    return Recipes.load(requireNonNull(name), allSettings());
  }

  private List<String> allSettings() {
    List<String> all = new ArrayList<>(settings);
    if (!export.isEmpty()) {
      all.add("export=" + Json.write(String.join(",", export)));
    }
    if (!deidentify.isEmpty()) {
      all.add("deidentify=" + Json.write(String.join(",", deidentify)));
    }
    if (keepSteps) {
      all.add("keep-steps=true");
    }
    return all;
  }
}
