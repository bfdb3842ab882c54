package org.eegflow.pipeline.recipe;

import java.util.List;

/** A wrong recipe, with all that is wrong about it. */
public final class RecipeException extends IllegalArgumentException {

  RecipeException(String source, List<String> problems) {
    super(
        problems.size() == 1
            ? "recipe " + source + ": " + problems.get(0)
            : "recipe "
                + source
                + " has "
                + problems.size()
                + " errors:\n  - "
                + String.join("\n  - ", problems));
  }
}
