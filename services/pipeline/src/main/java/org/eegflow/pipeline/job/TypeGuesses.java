package org.eegflow.pipeline.job;

import static java.util.stream.Collectors.toSet;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.channels.Guesses;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.SkipException;

/** Finds the guesses about channel types that change what a recipe works on. */
public final class TypeGuesses {
  private TypeGuesses() {}

  /**
   * A warning for each. A guess changes nothing if the recipe overrules it or drops the channel.
   */
  public static List<String> warnings(Recipe recipe, Header header, List<StoredChannel> channels) {
    Set<String> matter = new HashSet<>();
    for (ChannelType guess : List.of(ChannelType.EEG, ChannelType.OTHER)) {
      Set<String> guessed =
          channels.stream()
              .filter(one -> one.guessed() && one.channel().type() == guess)
              .map(one -> one.channel().label())
              .collect(toSet());
      if (!guessed.isEmpty()) {
        ChannelType other = guess == ChannelType.EEG ? ChannelType.OTHER : ChannelType.EEG;
        List<Channel> otherwise =
            header.channels().stream()
                .map(c -> guessed.contains(c.label()) ? c.withType(other) : c)
                .toList();
        Set<String> with = eegAfterIngestion(recipe, header);
        Set<String> without = eegAfterIngestion(recipe, header.edit().channels(otherwise).build());
        guessed.stream()
            .filter(label -> with.contains(label) != without.contains(label))
            .forEach(matter::add);
      }
    }
    return Guesses.warnings(
        channels.stream().filter(one -> matter.contains(one.channel().label())).toList());
  }

  private static Set<String> eegAfterIngestion(Recipe recipe, Header input) {
    Header header = input;
    try {
      for (RecipeStep step : recipe.steps()) {
        if (step.step().spec().service() != Service.INGESTION) {
          break;
        }
        header = step.plan(header).output();
      }
    } catch (IllegalArgumentException | SkipException e) {
      return Set.of(); // with these types the recipe would not run
    }
    return header.channels().stream()
        .filter(c -> c.type() == ChannelType.EEG)
        .map(Channel::label)
        .collect(toSet());
  }
}
