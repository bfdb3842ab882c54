package org.eegflow.cli.client;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.KafkaFaults;
import org.jspecify.annotations.Nullable;

/**
 * Watches folders for recordings that have arrived whole. It polls, because network shares send no
 * notices. It moves and deletes nothing; a file that changes later is published again.
 */
final class DropFolder {
  /** How long a recording that looks unfinished may stay unchanged before it is taken as it is. */
  private static final Duration CUT_SHORT_PATIENCE = Duration.ofMinutes(10);

  private static final Duration UNREADABLE_PATIENCE = Duration.ofMinutes(1);

  private static final Pattern DOWNLOADING =
      Pattern.compile("(?i).*\\.(part|partial|filepart|tmp|crdownload|download)");

  private final List<Path> folders;
  private final Recipe recipe;
  private final double rateHz;
  private final Duration settle;
  private final Map<Path, Watched> watched = new HashMap<>();

  /** Returns whether the files could be read. */
  interface Publisher {
    boolean publish(List<RecordingFinder.Found> whole) throws IOException, InterruptedException;
  }

  /** A recording whose files have had these sizes and times since a moment. */
  private static final class Watched {
    final String signature;
    final long sinceNanos = System.nanoTime();
    @Nullable Duration patience;
    boolean published;

    Watched(String signature) {
      this.signature = signature;
    }
  }

  DropFolder(List<Path> folders, Recipe recipe, double rateHz, Duration settle) {
    this.folders = folders;
    this.recipe = recipe;
    this.rateHz = rateHz;
    this.settle = settle;
  }

  void watch(Publisher publisher) throws InterruptedException {
    String before = "";
    String reported = "";
    while (true) {
      try {
        String now = signature(allFiles());
        if (!now.equals(before) || watched.values().stream().anyMatch(one -> !one.published)) {
          look(publisher);
        }
        before = now;
        reported = "";
      } catch (IOException | UncheckedIOException | KafkaException e) {
        String why = KafkaFaults.describe(e);
        if (!why.equals(reported)) {
          System.err.println(Lines.oneLine("warning: " + why + "; trying again"));
        }
        reported = why;
      }
      Thread.sleep(1000);
    }
  }

  private void look(Publisher publisher) throws IOException, InterruptedException {
    List<RecordingFinder.Found> found =
        RecordingFinder.find(folders).recordings().stream()
            .filter(one -> !DOWNLOADING.matcher(one.path().toString()).matches())
            .toList();
    watched
        .keySet()
        .retainAll(found.stream().map(RecordingFinder.Found::path).collect(Collectors.toSet()));
    for (RecordingFinder.Found one : found) {
      Collection<Path> named = Submissions.namedSidecars(recipe, one.path()).values();
      String signature =
          signature(
              Stream.of(List.of(one.path()), Recordings.sidecars(one.path()), named)
                  .flatMap(Collection::stream)
                  .toList());
      Watched state =
          watched.compute(
              one.path(),
              (path, old) ->
                  old != null && old.signature.equals(signature) ? old : new Watched(signature));
      Duration unchanged = Duration.ofNanos(System.nanoTime() - state.sinceNanos);
      if (state.published || unchanged.compareTo(settle) < 0) {
        continue;
      } else if (state.patience == null) {
        state.patience = patience(one.path(), named.size() < recipe.sidecars().size());
      }
      if (unchanged.compareTo(state.patience) >= 0) {
        // A file that could not be opened is tried again later.
        state.published = publisher.publish(List.of(one));
        state.patience = unchanged.plus(UNREADABLE_PATIENCE);
      }
    }
  }

  private Duration patience(Path file, boolean lacksSidecar) {
    String doubt;
    Duration patience = CUT_SHORT_PATIENCE;
    try (RecordingFile opened = Recordings.open(file, new ReadOptions(rateHz))) {
      doubt =
          lacksSidecar ? "a file that the recipe needs is missing" : opened.unfinished().orElse("");
    } catch (IOException e) {
      doubt = Faults.describe(e).replace(file + ": ", "");
      patience = UNREADABLE_PATIENCE;
    }
    if (doubt.isEmpty()) {
      return Duration.ZERO;
    }
    System.err.println(
        Lines.oneLine(
            file
                + " does not look whole ("
                + doubt
                + "); it is published as it is if it stays so for "
                + patience.toMinutes()
                + " min"));
    return patience;
  }

  private List<Path> allFiles() throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path folder : folders) {
      Files.walkFileTree(
          folder,
          EnumSet.of(FileVisitOption.FOLLOW_LINKS),
          Integer.MAX_VALUE,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              files.add(file);
              return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException fault) {
              return FileVisitResult.CONTINUE;
            }
          });
    }
    return files;
  }

  private static String signature(List<Path> files) {
    return files.stream()
        .map(file -> file + " " + file.toFile().length() + " " + file.toFile().lastModified())
        .sorted()
        .collect(joining("\n"));
  }
}
