package org.eegflow.ingestion;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.SafeText;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Sidecar;

/** Makes the jobs for files that a user submits together. */
public final class Submissions {
  /** What a results folder holds beside recordings. */
  private static final List<String> RESERVED =
      List.of("Spectrograms", "study", "bids", "index.html", "processing_summary.txt");

  private final Recipe recipe;
  private final String submitter;
  private final double rateHz;
  private final List<Entry> entries = new ArrayList<>();
  private final Job.Batch batch;
  private final Set<String> aliases = new HashSet<>();

  /**
   * One recording.
   *
   * @param recording its index in the file, from 0
   */
  public record Entry(Path file, int recording, String name) {}

  /** The rate is what the user gave, or NaN. */
  public Submissions(
      List<RecordingFinder.Found> found, Recipe recipe, String submitter, double rateHz) {
    this.recipe = recipe;
    this.submitter = submitter;
    this.rateHz = rateHz;
    List<String> names = new ArrayList<>(RESERVED);
    for (RecordingFinder.Found one : found) {
      int count = Recordings.count(one.path());
      for (int i = 0; i < count; i++) {
        entries.add(new Entry(one.path(), i, ""));
        names.add(count == 1 ? one.name() : one.name() + "_" + (i + 1));
      }
    }
    Iterator<String> unique = SafeText.unique(names).listIterator(RESERVED.size());
    entries.replaceAll(entry -> new Entry(entry.file(), entry.recording(), unique.next()));
    batch = new Job.Batch(Job.randomId(), entries.size());
  }

  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  /** Reads the files to hash them. One that cannot be read gets a job too, which then says why. */
  public Submission submission(Entry entry) {
    Map<String, Path> named = namedSidecars(entry.file());
    Map<String, String> sidecars = new TreeMap<>();
    Stream.concat(Recordings.sidecars(entry.file()).stream(), named.values().stream())
        .forEach(file -> sidecars.put(String.valueOf(file.getFileName()), hash(file)));
    Job.Source source =
        new Job.Source(String.valueOf(entry.file().getFileName()), hash(entry.file()), sidecars);
    String content = Json.write(List.of(source.sha256(), sidecars.values(), entry.recording()));
    String name = entry.name();
    if (recipe.deidentify().contains(Recipe.Identifier.NAMES)) {
      name = alias(content);
      source = nameless(source, name);
    }
    String id = Job.idOf(submitter, name, content + rateHz, recipe);
    Job job = new Job(id, Job.randomId(), name, submitter, recipe, source, batch);
    return new Submission(job, entry.file(), entry.recording(), rateHz, named);
  }

  /** A file that the recipe names lies beside the recording, or else where the user stands. */
  private Map<String, Path> namedSidecars(Path recording) {
    Map<String, Path> named = new TreeMap<>();
    for (Sidecar sidecar : recipe.sidecars()) {
      Path beside = inAnyCase(recording.resolveSibling(sidecar.file()));
      // Another recording's event table must never stand in for a missing one.
      boolean shared =
          sidecar instanceof Sidecar.Positions || Path.of(sidecar.file()).getParent() != null;
      Path file = shared && !Files.isRegularFile(beside) ? Path.of(sidecar.file()) : beside;
      if (Files.isRegularFile(file)) {
        named.put(sidecar.file(), file);
      }
    }
    return named;
  }

  private static Path inAnyCase(Path file) {
    if (Files.exists(file)) {
      return file;
    }
    String name = String.valueOf(file.getFileName());
    try (Stream<Path> files = Files.list(file.toAbsolutePath().resolveSibling(""))) {
      return files
          .filter(other -> name.equalsIgnoreCase(String.valueOf(other.getFileName())))
          .sorted()
          .findFirst()
          .orElse(file);
    } catch (IOException | UncheckedIOException e) {
      return file;
    }
  }

  /** It follows from the content, so a second run finds the first one's results. */
  private String alias(String content) {
    String base = "rec-" + Sha256.of(content.getBytes(UTF_8)).substring(0, 12);
    String alias = base;
    for (int copy = 2; !aliases.add(alias); copy++) {
      alias = base + "~" + copy;
    }
    return alias;
  }

  private static Job.Source nameless(Job.Source source, String alias) {
    Map<String, String> sidecars = new TreeMap<>();
    source
        .sidecars()
        .values()
        .forEach(hash -> sidecars.put("sidecar-" + (sidecars.size() + 1), hash));
    return new Job.Source(alias, source.sha256(), sidecars);
  }

  private static String hash(Path file) {
    try {
      return Files.isRegularFile(file) ? Sha256.of(file) : "";
    } catch (IOException e) {
      return "";
    }
  }
}
