package org.eegflow.pipeline.job;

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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Sidecar;

/** Makes the jobs for files that a user submits together. */
public final class Submissions {
  /** What a results folder holds beside recordings. */
  private static final List<String> RESERVED =
      List.of("Spectrograms", "study", "bids", "index.html", "processing_summary.txt");

  private static final Pattern ALIAS = Pattern.compile("rec-[0-9a-f]{12}(~\\d+)?");

  private final Terms terms;
  private final List<Entry> entries = new ArrayList<>();
  private final Set<String> aliases = new HashSet<>();

  /**
   * One recording.
   *
   * @param recording its index in the file, from 0
   */
  public record Entry(Path file, int recording, String name) {}

  /**
   * What the jobs of one submission share.
   *
   * @param rateHz what the user gave, or NaN
   */
  public record Terms(Recipe recipe, String submitter, double rateHz, Job.Batch batch) {

    /**
     * Reads the files to hash them. One that cannot be read gets a job too, which then says why.
     */
    public Submission submission(Entry entry, Map<String, Path> named, String runId) {
      Map<String, String> sidecars = new TreeMap<>();
      Stream.concat(Recordings.sidecars(entry.file()).stream(), named.values().stream())
          .forEach(file -> sidecars.put(String.valueOf(file.getFileName()), hash(file)));
      Job.Source source =
          new Job.Source(String.valueOf(entry.file().getFileName()), hash(entry.file()), sidecars);
      String content = Json.write(List.of(source.sha256(), sidecars.values(), entry.recording()));
      String name = entry.name();
      if (recipe.deidentify().contains(Recipe.Identifier.NAMES)) {
        // It follows from the content, so a second run finds the first one's results.
        name = ALIAS.matcher(name).matches() ? name : alias(content);
        source = nameless(source, name);
      }
      Job job =
          new Job(
              Job.idOf(submitter, name, content + rateHz, recipe),
              runId,
              name,
              submitter,
              recipe,
              source,
              batch);
      return new Submission(job, entry.file(), entry.recording(), rateHz, named);
    }
  }

  /** The rate is what the user gave, or NaN. */
  public Submissions(
      List<RecordingFinder.Found> found, Recipe recipe, String submitter, double rateHz) {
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
    terms =
        new Terms(recipe, user(submitter), rateHz, new Job.Batch(Job.randomId(), entries.size()));
  }

  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  /** The job for one of the entries. */
  public Submission submission(Entry entry) {
    Map<String, Path> named = namedSidecars(terms.recipe(), entry.file());
    Submission submission = terms.submission(entry, named, Job.randomId());
    String name = submission.job().name();
    // Two copies of one file would get one alias.
    for (int copy = 2; !aliases.add(submission.job().name()); copy++) {
      submission =
          terms.submission(
              new Entry(entry.file(), entry.recording(), name + "~" + copy), named, Job.randomId());
    }
    return submission;
  }

  /** A file that the recipe names lies beside the recording, or else where the user stands. */
  public static Map<String, Path> namedSidecars(Recipe recipe, Path recording) {
    Map<String, Path> named = new TreeMap<>();
    for (Sidecar sidecar : recipe.sidecars()) {
      Path beside = inAnyCase(Formats.whole(recording).resolveSibling(sidecar.file()));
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

  /** A recording's name from any text. One that is safe already stays as it is. */
  public static String safeName(String text) {
    // A name may have grown past the usual limit by the number of its recording or its repeat.
    Matcher numbered = Pattern.compile("(?s)(.+?)((?:[_~]\\d{1,6}){0,3})").matcher(text);
    boolean safe =
        numbered.matches() && SafeText.fileName(numbered.group(1)).equals(numbered.group(1));
    List<String> names = new ArrayList<>(RESERVED);
    names.add(safe ? text : SafeText.fileName(text));
    return SafeText.unique(names).get(RESERVED.size());
  }

  /** A name that tells nothing about what it stands for. */
  public static String alias(String content) {
    return "rec-" + Sha256.of(content.getBytes(UTF_8)).substring(0, 12);
  }

  /** A submitter's name as audit events give it. */
  public static String user(String claimed) {
    String user = Lines.oneLine(claimed.substring(0, Math.min(200, claimed.length()))).strip();
    return user.isEmpty() ? "unknown" : user;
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
