package org.eegflow.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.formats.internal.bids.BidsTree;
import org.jspecify.annotations.Nullable;

/** Finds the recordings among files and folders, each once, and names them. */
public final class RecordingFinder {

  /**
   * A file to open. For an MFF folder it is the file of samples in it.
   *
   * @param name safe as a file name, and unlike every other when case is ignored. The recordings of
   *     a file of several add {@code _1}, {@code _2} to it, and those names are free too
   */
  public record Found(Path path, String name) {}

  /** A file or folder that was not taken. */
  public record PassedOver(Path path, String reason) {}

  /** Both lists follow the inputs' order, and within a folder the order of names. */
  public record Result(List<Found> recordings, List<PassedOver> passedOver) {
    public Result {
      recordings = List.copyOf(recordings);
      passedOver = List.copyOf(passedOver);
    }
  }

  private record Candidate(Path path, String name, boolean named) {}

  private final @Nullable Path excluded;
  private final Map<Path, Path> folders = new HashMap<>();
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<PassedOver> passedOver = new ArrayList<>();

  /** The files of a BIDS data set that are not named as its recordings are. */
  private final Set<Path> besideBids = new HashSet<>();

  private RecordingFinder(@Nullable Path excluded) {
    this.excluded = excluded == null ? null : real(excluded);
  }

  public static Result find(List<Path> inputs) {
    return find(inputs, null);
  }

  /**
   * Walks the inputs. One that is not a folder is taken even if it is missing or no recording, so
   * that opening it says why; only a repeat, or a sidecar of another that is taken, is not.
   *
   * @param excluded a folder not to enter unless it is itself an input, such as the output
   */
  public static Result find(List<Path> inputs, @Nullable Path excluded) {
    RecordingFinder finder = new RecordingFinder(excluded);
    for (Path input : inputs) {
      if (isFolder(input)) {
        finder.walk(input, "", false);
      } else {
        finder.candidates.add(
            new Candidate(
                Formats.mainFile(input),
                FileNames.stem(Formats.whole(Formats.mainFile(input))),
                true));
      }
    }
    return new Result(named(finder.choose()), finder.passedOver);
  }

  private void walk(Path folder, String prefix, boolean belowBidsRoot) {
    Path earlier = folders.putIfAbsent(real(folder), folder);
    if (earlier != null) {
      passOver(folder, "the same folder as " + earlier);
      return;
    }
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted(Comparator.comparing(FileNames::name)).toList();
    } catch (IOException | UncheckedIOException e) {
      // It may hold recordings, so it must fail by name.
      candidates.add(
          new Candidate(folder, prefix.isEmpty() ? FileNames.name(folder) : prefix, true));
      return;
    }
    boolean root = BidsTree.isRoot(folder);
    for (Path entry : entries) {
      String name = FileNames.name(entry);
      if (name.startsWith(".") || name.startsWith("~$") || name.equals("__MACOSX")) {
        passOver(entry, "hidden");
      } else if (Formats.isRecordingFolder(entry)) {
        candidates.add(
            new Candidate(Formats.mainFile(entry), prefix + FileNames.stem(entry), true));
      } else if (!isFolder(entry)) {
        candidates.add(new Candidate(entry, prefix + FileNames.stem(entry), false));
        if ((root || belowBidsRoot) && !BidsTree.isRecording(entry)) {
          besideBids.add(entry);
        }
      } else if (root && BidsTree.isBesideTheData(entry)) {
        passOver(entry, "not the raw data of this BIDS data set; name it to read it");
      } else if (real(entry).equals(excluded)) {
        passOver(entry, "the output folder");
      } else if (Files.exists(entry.resolve("processing_summary.txt"))) {
        passOver(entry, "results of an earlier run");
      } else {
        walk(entry, prefix + name + "_", root || belowBidsRoot);
      }
    }
  }

  private List<Candidate> choose() {
    // Each verdict opens a file, which on a network share is mostly waiting.
    List<Optional<String>> reasons =
        candidates.parallelStream()
            .map(each -> each.named() ? Optional.<String>empty() : whyNot(each.path()))
            .toList();
    Map<Path, Path> owners = new HashMap<>();
    Set<Path> named = new HashSet<>();
    candidates.stream().filter(Candidate::named).forEach(each -> named.add(place(each.path())));
    for (int i = 0; i < candidates.size(); i++) {
      Candidate each = candidates.get(i);
      if (reasons.get(i).isEmpty() && !owners.containsKey(place(each.path()))) {
        Recordings.sidecars(each.path()).forEach(s -> owners.putIfAbsent(place(s), each.path()));
      }
    }
    Map<Path, Path> taken = new HashMap<>();
    List<Candidate> chosen = new ArrayList<>();
    for (int i = 0; i < candidates.size(); i++) {
      Path path = candidates.get(i).path();
      Path owner = owners.get(place(path));
      if (owner != null) {
        passOver(path, "sidecar of " + FileNames.name(owner));
      } else if (reasons.get(i).isPresent()) {
        if (!named.contains(place(path))) {
          passOver(path, reasons.get(i).get());
        }
      } else if (taken.putIfAbsent(real(path), path) != null) {
        passOver(path, "the same file as " + taken.get(real(path)));
      } else {
        chosen.add(candidates.get(i));
      }
    }
    return chosen;
  }

  private Optional<String> whyNot(Path file) {
    if (besideBids.contains(file)) {
      return Optional.of("no EEG recording of this BIDS data set");
    }
    Format format;
    try {
      format = Recordings.formatOf(file);
    } catch (IOException | RuntimeException e) {
      return Formats.ALL.stream()
              .anyMatch(one -> one.extensions().contains(FileNames.extension(file)))
          ? Optional.empty()
          : Optional.of(reasonOf(e));
    }
    try {
      return format.whyNotARecording(file);
    } catch (IOException | RuntimeException e) {
      return Optional.empty(); // opening it says what is wrong
    }
  }

  private static String reasonOf(Exception failure) {
    if (failure instanceof FormatException refusal) {
      return refusal.problem().equals(Recordings.UNKNOWN) ? "not a recording" : refusal.problem();
    }
    return "cannot be read";
  }

  private static List<Found> named(List<Candidate> chosen) {
    List<String> names = SafeText.fileNames(chosen.stream().map(Candidate::name).toList());
    // a.mat of several recordings gives a_1, which a_1.edf must then leave alone
    List<String> all = new ArrayList<>();
    for (int i = 0; i < chosen.size(); i++) {
      int count = Recordings.count(chosen.get(i).path());
      for (int number = 1; count > 1 && number <= count; number++) {
        all.add(names.get(i) + "_" + number);
      }
    }
    int first = all.size();
    all.addAll(names);
    List<String> unique = SafeText.unique(all);
    return IntStream.range(0, chosen.size())
        .mapToObj(i -> new Found(chosen.get(i).path(), unique.get(first + i)))
        .toList();
  }

  private void passOver(Path path, String reason) {
    passedOver.add(new PassedOver(path, reason));
  }

  private static boolean isFolder(Path path) {
    return Files.isDirectory(path) && !Formats.isRecordingFolder(path);
  }

  /** Where a file is listed, whatever it links to. */
  private static Path place(Path file) {
    return real(FileNames.folder(file)).resolve(FileNames.name(file));
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }
}
