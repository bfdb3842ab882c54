package org.eegflow.pipeline.recipe;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.Suggestions;
import org.jspecify.annotations.Nullable;

/** Checks a recipe and its settings in full, so that one attempt shows every error. */
final class RecipeParser {
  private static final int MOST_STEPS = 200;
  private static final int MOST_CHARACTERS = 200_000;
  private static final String ENABLED = "enabled";
  private static final List<String> KEYS =
      List.of(
          "name", "steps", "export", "publish", "keep-steps", "assume-rate", "deidentify", "study");
  private static final Pattern SETTING =
      Pattern.compile("(?:([^.=#]+)(?:#(\\d{1,3}))?\\.)?([^.=]+)=(.*)", Pattern.DOTALL);

  private final String source;
  private final Map<String, Step> known;
  private final List<String> problems = new ArrayList<>();

  /** A step as written, before its options are checked. */
  private record Draft(int number, String name, Map<String, @Nullable Object> options) {}

  RecipeParser(String source, Map<String, Step> known) {
    this.known = known;
    this.source = source;
  }

  Recipe parse(String text, List<String> settings) {
    Map<String, @Nullable Object> top;
    try {
      Object tree = Yaml.parse(text);
      require(
          tree instanceof Map,
          "must have a 'steps:' list; 'eegflow recipes spectrogram' prints an example");
      top = named("the recipe", tree);
    } catch (IllegalArgumentException e) {
      throw new RecipeException(source, List.of(Faults.describe(e)));
    }
    List<Draft> drafts = drafts(top.get("steps"));
    settings.forEach(setting -> apply(setting, top, drafts));
    top.keySet().forEach(key -> checkKnown("", "key", key, KEYS));
    Recipe recipe =
        new Recipe(
            value(
                top,
                "name",
                Kind.TEXT.where("text of at most 100 characters", name -> name.length() <= 100),
                "custom"),
            drafts.stream().flatMap(draft -> resolve(draft).stream()).toList(),
            words(top, "export", ExportFormat.class).stream().distinct().sorted().toList(),
            value(top, "publish", Kind.FLAG, false),
            value(top, "keep-steps", Kind.FLAG, false),
            assumedRates(top.get("assume-rate")),
            Set.copyOf(words(top, "deidentify", Recipe.Identifier.class)),
            value(top, "study", Kind.choice("igt"), ""));
    if (problems.isEmpty() && recipe.toJson().length() > MOST_CHARACTERS) {
      problems.add(
          "is longer than " + MOST_CHARACTERS + " characters, too long to travel with a recording");
    }
    checkRepeats(recipe.steps());
    if (!problems.isEmpty()) {
      throw new RecipeException(source, problems.stream().distinct().toList());
    }
    return recipe;
  }

  private List<Draft> drafts(@Nullable Object steps) {
    List<Draft> drafts = new ArrayList<>();
    if (!(steps instanceof List<?> items) || items.size() > MOST_STEPS) {
      problems.add(
          "'steps' must be a list of at most " + MOST_STEPS + " steps, each starting with '- '");
      return drafts;
    }
    for (int i = 0; i < items.size(); i++) {
      String where = "step " + (i + 1);
      if (items.get(i) instanceof String name) {
        drafts.add(new Draft(i + 1, normal(name), new LinkedHashMap<>()));
      } else if (items.get(i) instanceof Map<?, ?> map && map.size() == 1) {
        Map.Entry<?, ?> only = map.entrySet().iterator().next();
        String name = normal(only.getKey());
        drafts.add(new Draft(i + 1, name, named(where + " (" + name + ")", only.getValue())));
      } else {
        problems.add(
            where
                + " must be one name with its options, as in '- notch: {q: 75}'; check the indentation");
      }
    }
    return drafts;
  }

  private void apply(String setting, Map<String, @Nullable Object> top, List<Draft> drafts) {
    String where = "--set " + setting + ": ";
    Matcher match = SETTING.matcher(setting);
    if (!match.matches()) {
      problems.add(where + "write it as STEP.OPTION=VALUE");
      return;
    }
    Object value;
    try {
      value = Yaml.parse(match.group(4));
    } catch (IllegalArgumentException e) {
      problems.add(where + e.getMessage());
      return;
    }
    String option = normal(match.group(3));
    if (match.group(1) == null) {
      if (KEYS.contains(option) && !option.equals("steps")) {
        top.put(option, value);
      } else {
        problems.add(where + "write it as STEP.OPTION=VALUE");
      }
      return;
    }
    String name = normal(match.group(1));
    List<Draft> targets = drafts.stream().filter(draft -> draft.name().equals(name)).toList();
    int which = match.group(2) == null ? -1 : Integer.parseInt(match.group(2));
    if (targets.isEmpty()) {
      List<String> names = drafts.stream().map(Draft::name).distinct().toList();
      problems.add(
          where
              + "the recipe has no step '"
              + name
              + "' (it has "
              + String.join(", ", names)
              + ")"
              + (known.containsKey(name)
                  ? "; to add one, save the output of 'eegflow recipes NAME' and edit it"
                  : Suggestions.hint(name, names)));
    } else if (which == 0 || which > targets.size()) {
      problems.add(where + "the number after '#' must be from 1 to " + targets.size());
    } else {
      for (Draft draft : which < 0 ? targets : List.of(targets.get(which - 1))) {
        // Whoever sets an option of a step that is switched off means it to run.
        draft.options().put(ENABLED, true);
        draft.options().put(option, value);
      }
    }
  }

  private Optional<RecipeStep> resolve(Draft draft) {
    Step step = known.get(draft.name());
    if (step == null) {
      checkKnown("step " + draft.number() + ": ", "step", draft.name(), known.keySet());
      return Optional.empty();
    }
    String where = "step " + draft.number() + " (" + draft.name() + "): ";
    int problemsBefore = problems.size();
    List<String> names = new ArrayList<>(step.spec().options().stream().map(Option::name).toList());
    names.add(ENABLED);
    draft.options().keySet().forEach(name -> checkKnown(where, "option", name, names));
    Map<String, Object> values = new LinkedHashMap<>();
    for (Option<?> option : step.spec().options()) {
      Object given = draft.options().get(option.name());
      Object value = given == null ? option.fallback() : given;
      if (value != null) {
        if (read(where + option.name(), option.kind(), value).isEmpty() || option.travels(value)) {
          values.put(option.name(), value);
        }
      } else if (option.required()) {
        problems.add(where + option.name() + " is required: " + option.kind().description());
      }
    }
    Options options = new Options(values);
    if (problems.size() == problemsBefore) {
      try {
        step.check(options);
      } catch (IllegalArgumentException e) {
        problems.add(where + e.getMessage());
      }
    }
    boolean enabled = read(where + ENABLED, Kind.FLAG, draft.options().get(ENABLED)).orElse(true);
    return enabled ? Optional.of(new RecipeStep(step, options)) : Optional.empty();
  }

  private void checkRepeats(List<RecipeStep> steps) {
    Set<String> seen = new HashSet<>();
    for (RecipeStep step : steps) {
      if (!seen.add(step.name()) && !step.step().isRepeatable()) {
        problems.add(
            "a recipe can have only one '"
                + step.name()
                + "' step, since a second would write to the same files;"
                + " put it in another recipe, and run that with another --out");
      }
    }
  }

  private Map<String, Double> assumedRates(@Nullable Object tree) {
    Map<String, Double> rates = new TreeMap<>();
    named("assume-rate", tree)
        .forEach(
            (format, rate) -> {
              checkKnown("assume-rate: ", "kind of file", format, List.of("csv", "mat"));
              read("assume-rate: " + format, Kind.POSITIVE, rate)
                  .ifPresent(hz -> rates.put(format, hz));
            });
    return rates;
  }

  /** A list, or words with commas between them as on a command line. */
  private <E extends Enum<E>> List<E> words(
      Map<String, @Nullable Object> top, String key, Class<E> type) {
    Object value = top.get(key);
    Object items = value instanceof String text ? List.of(text.split(",", -1)) : value;
    return read(key, Kind.choice(type).list(), items).orElse(List.of());
  }

  private <T> T value(Map<String, @Nullable Object> top, String key, Kind<T> kind, T fallback) {
    return read(key, kind, top.get(key)).orElse(fallback);
  }

  private <T> Optional<T> read(String what, Kind<T> kind, @Nullable Object value) {
    try {
      return Optional.ofNullable(value).map(kind::read);
    } catch (IllegalArgumentException e) {
      problems.add(what + " " + e.getMessage());
      return Optional.empty();
    }
  }

  private void checkKnown(String where, String what, String name, Collection<String> valid) {
    if (!valid.contains(name)) {
      String hint =
          name.matches("\\d+") ? "; write decimals with a point" : Suggestions.hint(name, valid);
      problems.add(
          where
              + "unknown "
              + what
              + " '"
              + name
              + "'"
              + (hint.isEmpty() ? "; valid are " + String.join(", ", valid) : hint));
    }
  }

  private Map<String, @Nullable Object> named(String where, @Nullable Object tree) {
    Map<String, @Nullable Object> named = new LinkedHashMap<>();
    if (tree instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        String name = normal(entry.getKey());
        if (named.containsKey(name)) {
          problems.add(where + " has '" + name + "' twice");
        }
        named.put(name, entry.getValue());
      }
    } else if (tree != null) {
      problems.add(where + " must hold names with values, as in {name: value}, got '" + tree + "'");
    }
    return named;
  }

  private static String normal(@Nullable Object name) {
    return String.valueOf(name).strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
