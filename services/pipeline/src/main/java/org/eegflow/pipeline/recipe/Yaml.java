package org.eegflow.pipeline.recipe;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** YAML to plain maps and lists, with errors that say where. */
final class Yaml {
  private static final int MOST_DEPTH = 32;
  private static final int MOST_VALUES = 100_000;

  private Yaml() {}

  /** Throws {@link IllegalArgumentException} for text that is not YAML. */
  static @Nullable Object parse(String text) {
    LoadSettings settings =
        LoadSettings.builder().setSchema(new CoreSchema()).setAllowDuplicateKeys(false).build();
    try {
      // Word processors and web pages bring no-break spaces and curly quotes.
      String plain =
          text.replace('\u00a0', ' ')
              .replaceAll("[\u2018\u2019]", "'")
              .replaceAll("[\u201c\u201d]", "\"");
      Object tree = new Load(settings).loadFromString(plain);
      count(tree, 0);
      return tree;
    } catch (MarkedYamlEngineException e) {
      String where =
          e.getProblemMark()
              .map(
                  mark ->
                      "line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1) + ": ")
              .orElse("");
      throw new IllegalArgumentException("not valid YAML at " + where + e.getProblem(), e);
    } catch (YamlEngineException e) {
      throw new IllegalArgumentException("not valid YAML: " + e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException("nested deeper than " + MOST_DEPTH + " levels", e);
    }
  }

  /** Aliases can make a short text stand for an endless tree. */
  private static int count(@Nullable Object tree, int depth) {
    require(depth <= MOST_DEPTH, "nested deeper than %s levels", MOST_DEPTH);
    List<Object> children = new ArrayList<>();
    if (tree instanceof Map<?, ?> map) {
      children.addAll(map.keySet());
      children.addAll(map.values());
    } else if (tree instanceof Collection<?> items) {
      children.addAll(items);
    }
    int values = 1;
    for (Object child : children) {
      values += count(child, depth + 1);
      require(values <= MOST_VALUES, "holds more than %s values", MOST_VALUES);
    }
    return values;
  }
}
