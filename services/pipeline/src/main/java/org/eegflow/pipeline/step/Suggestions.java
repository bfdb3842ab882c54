package org.eegflow.pipeline.step;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the valid name that a user probably meant. */
public final class Suggestions {
  private Suggestions() {}

  /** "; did you mean 'notch'?" or, when nothing is near, the empty string. */
  public static String hint(String typed, Collection<String> valid) {
    String word = typed.toLowerCase(Locale.ROOT);
    if (word.length() > 100) {
      return "";
    }
    return valid.stream()
        .filter(name -> isNear(word, name))
        .min(Comparator.comparingInt(name -> distance(word, name)))
        .map(name -> "; did you mean '" + name + "'?")
        .orElse("");
  }

  private static boolean isNear(String word, String name) {
    return distance(word, name) <= Math.max(word.length(), name.length()) / 2
        || (Math.min(word.length(), name.length()) >= 3
            && (name.contains(word) || word.contains(name)));
  }

  /** Levenshtein's edit distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
