package org.eegflow.pipeline.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eegflow.formats.internal.text.TextFiles;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.pipeline.step.Suggestions;

/** Finds recipes, built in or in files. */
public final class Recipes {
  public static final List<String> BUILT_IN =
      List.of("spectrogram", "linked-ears", "igt", "resting-state", "clean", "live");

  private static final int MOST_BYTES = 1 << 20;

  private static final int LONGEST_REMEMBERED = 1 << 14;
  private static final int MOST_REMEMBERED = 64;

  /** Every service reads the recipe of every job, and most jobs share one. */
  private static final Map<Object, Recipe> RECENT = new ConcurrentHashMap<>();

  private Recipes() {}

  /** A built-in recipe as commented YAML, whose first line says what it is for. */
  public static String text(String name) {
    if (!BUILT_IN.contains(name)) {
      throw new RecipeException(
          "'" + name + "'",
          List.of(
              "not one of the built-in recipes ("
                  + String.join(", ", BUILT_IN)
                  + ")"
                  + Suggestions.hint(name, BUILT_IN)));
    }
    try (InputStream in = requireNonNull(Recipes.class.getResourceAsStream(name + ".yaml"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What a built-in recipe is for, in one line. */
  public static String summary(String name) {
    return text(name).lines().findFirst().orElseThrow().substring("# ".length());
  }

  /**
   * Reads a built-in recipe or a recipe file.
   *
   * @param settings each {@code STEP.OPTION=VALUE}, or {@code KEY=VALUE} for the recipe's own keys
   * @throws RecipeException with every error found
   */
  public static Recipe load(String nameOrFile, List<String> settings) {
    boolean looksLikeFile = nameOrFile.matches(".*[./\\\\].*");
    if (BUILT_IN.contains(nameOrFile)
        || !(looksLikeFile || Files.isRegularFile(Path.of(nameOrFile)))) {
      return parse(nameOrFile, text(nameOrFile), settings);
    }
    Path file = Path.of(nameOrFile);
    if (!Files.isRegularFile(file)) {
      throw new RecipeException(
          nameOrFile,
          List.of("no such file; the built-in recipes are " + String.join(", ", BUILT_IN)));
    }
    try {
      return parse(nameOrFile, TextFiles.read(file, MOST_BYTES), settings);
    } catch (IOException e) {
      throw new RecipeException(nameOrFile, List.of(Faults.describe(e)));
    }
  }

  /**
   * Reads a recipe that came over the network: a built-in one's name or the text of one, never a
   * file.
   */
  public static Recipe submitted(String nameOrText, List<String> settings) {
    return nameOrText.contains(":")
        ? parse("of the submission", nameOrText, settings)
        : parse(nameOrText, text(nameOrText.strip()), settings);
  }

  /** A recipe with a review's decision in place of the review, for the step at an index from 0. */
  public static Recipe decided(Recipe recipe, int index, List<Integer> components) {
    RecipeStep step = recipe.steps().get(index);
    long which =
        recipe.steps().stream()
            .limit(index + 1L)
            .filter(other -> other.name().equals(step.name()))
            .count();
    String prefix = step.name() + "#" + which + ".";
    return parse(
        "of the job",
        recipe.toJson(),
        List.of(
            prefix + step.step().reviewedOption(step.options()).orElseThrow() + "=" + components,
            prefix + ReviewRequest.OPTION + "=false"));
  }

  /** Stands in for a wrong recipe, so that its job can carry the reason to export. */
  public static Recipe unusable() {
    return parse("none", "{name: none, steps: []}", List.of());
  }

  /** Reads a recipe from YAML or JSON text. The source names it in errors. */
  public static Recipe parse(String source, String text, List<String> settings) {
    if (text.length() > LONGEST_REMEMBERED) {
      return new RecipeParser(source, Steps.all()).parse(text, settings);
    } else if (RECENT.size() > MOST_REMEMBERED) {
      RECENT.clear();
    }
    return RECENT.computeIfAbsent(
        List.of(source, text, List.copyOf(settings)),
        key -> new RecipeParser(source, Steps.all()).parse(text, settings));
  }
}
