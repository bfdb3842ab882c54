package org.eegflow.gateway;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eegflow.pipeline.Json;

/**
 * A spectrogram in a job's folder.
 *
 * @param length the window length as it was typed
 * @param window from 1
 */
record Picture(String path, String length, String channel, int window) {
  static final String FOLDER = "Spectrograms/";

  /** Reads {@code Spectrograms/2min/NAME/Spectrogram_NAME_Fp1_2min_TW1.png}. */
  private static final Pattern PATH =
      Pattern.compile(FOLDER + "([^/]+)/([^/]+)/Spectrogram_\\2_([^/]+)_\\1_TW(\\d{1,9})\\.png");

  static List<Picture> among(Collection<String> paths) {
    return paths.stream()
        .map(PATH::matcher)
        .filter(Matcher::matches)
        .map(
            path ->
                new Picture(
                    path.group(), path.group(1), path.group(3), Integer.parseInt(path.group(4))))
        .sorted(
            Comparator.comparing(Picture::length)
                .thenComparingInt(Picture::window)
                .thenComparing(Picture::channel))
        .toList();
  }

  /** For each window length, its channels and its number of windows. */
  static List<Object> overview(List<Picture> pictures) {
    List<Object> lengths = new ArrayList<>();
    pictures.stream()
        .collect(Collectors.groupingBy(Picture::length, TreeMap::new, Collectors.toList()))
        .forEach(
            (length, own) ->
                lengths.add(
                    Json.object(
                        "length",
                        length,
                        "channels",
                        own.stream().map(Picture::channel).distinct().toList(),
                        "windows",
                        own.get(own.size() - 1).window())));
    return lengths;
  }

  Object toTree() {
    return Json.object("path", path, "length", length, "channel", channel, "window", window);
  }
}
