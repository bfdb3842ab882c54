package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.eegflow.pipeline.recipe.Recipes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * A job's id hashes its recipe as it travels, and a service refuses an option that it does not
 * know. So were this text to change, an upgrade would redo a drop folder's whole archive, and an
 * older service would refuse new jobs.
 *
 * <p>Each line of the table has a built-in recipe or one step, and what {@code Recipe.toJson} of
 * the release that brought it made of that. A built-in recipe changes only to correct its results,
 * and its earlier text then keeps a line.
 */
class ReleasedRecipesTest {
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "released-recipes.tsv", delimiter = '\t', quoteCharacter = '`')
  void aReleasedRecipeTravelsAsItDid(String written, String travelling) {
    for (String text : List.of(written, travelling)) {
      assertThat(Recipes.submitted(text, List.of()).toJson())
          .as("declare a new option with Option.added, and leave a new key out at its default")
          .isEqualTo(travelling);
    }
  }
}
