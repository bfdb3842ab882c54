package org.eegflow.ingestion;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Sidecar;

/** Removes what the recipe's {@code deidentify} names, and keeps local paths out of messages. */
final class Privacy {
  private static final Pattern FILE_NAME =
      Pattern.compile("[^\\s'\"(]+\\.(?:21[eE]|[A-Za-z]{3,4})\\b");

  private final Submission submission;
  private final Recipe recipe;

  Privacy(Submission submission) {
    this.submission = submission;
    recipe = submission.job().recipe();
  }

  Header apply(Header header) {
    Set<String> asked = recipe.sidecars().stream().map(Sidecar::file).collect(Collectors.toSet());
    List<Event> events = new ArrayList<>();
    for (Event event : header.events()) {
      if (asked.contains(event.table())) {
        events.add(event);
      } else if (!hides(Recipe.Identifier.ANNOTATIONS)) {
        boolean renamed = hides(Recipe.Identifier.NAMES) && !event.table().isEmpty();
        events.add(
            renamed
                ? new Event(
                    event.onset(), event.duration(), event.label(), "events", event.columns())
                : event);
      }
    }
    return header
        .edit()
        .events(events)
        .badSegments(
            header.badSegments().stream()
                .map(
                    bad ->
                        hides(Recipe.Identifier.ANNOTATIONS)
                            ? new BadSegment(bad.onset(), bad.duration(), "marked")
                            : bad)
                .toList())
        .startTime(hides(Recipe.Identifier.DATES) ? null : header.startTime())
        .build();
  }

  String scrub(String message) {
    Path file = submission.file();
    Path folder = file.getParent();
    String text =
        folder == null
            ? message
            : message.replace(folder + file.getFileSystem().getSeparator(), "");
    if (hides(Recipe.Identifier.NAMES)) {
      String stem = FileNames.stem(file);
      text = FILE_NAME.matcher(text.replace(stem + ".", "file.")).replaceAll("a file");
    }
    return text;
  }

  private boolean hides(Recipe.Identifier what) {
    return recipe.deidentify().contains(what);
  }
}
