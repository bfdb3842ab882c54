package org.eegflow.runtime.results;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.Part;
import org.eegflow.avro.StageEnd;
import org.eegflow.avro.StageRecord;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Result;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.Wire;
import org.eegflow.runtime.codec.Parts;
import org.eegflow.runtime.codec.ResultDecoder;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.runtime.worker.RecordFile;
import org.eegflow.schemas.Topic;

/**
 * The result records of one run, on disk until the run is whole: a file for each topic, and a
 * checkpoint that says how much of each counts.
 *
 * <p>A topic's records come in one order however often they are read, so each has a fixed place in
 * its file. That makes a replay, or a stalled instance that wakes up, write only what is already
 * there.
 */
public final class Journal {
  private static final String CHECKPOINT = "checkpoint-";
  private static final String VERSION = "v1";
  private static final String END = "end";

  private final Path folder;
  private final String owner = Job.randomId();
  private final Map<String, Mark> marks = new TreeMap<>();
  private final Set<String> changed = new HashSet<>();

  /** How far one file has come: its length, the last offset in it, and how many wholes it holds. */
  private record Mark(long bytes, long offset, long count) {
    static final Mark NONE = new Mark(0, -1, 0);
  }

  private Journal(Path folder) {
    this.folder = folder;
  }

  /** Opens a journal as of its last checkpoint, or a new one. */
  public static Journal open(Path folder) throws IOException {
    Journal journal = new Journal(folder);
    journal.readCheckpoints();
    return journal;
  }

  /** Each owner writes its own, so one that stalled and wakes up cannot set the journal back. */
  private void readCheckpoints() throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    List<Path> checkpoints = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, CHECKPOINT + "*")) {
      found.forEach(checkpoints::add);
    }
    for (Path checkpoint : checkpoints) {
      List<String> lines = Files.readAllLines(checkpoint);
      if (lines.isEmpty() || !lines.get(0).equals(VERSION)) {
        throw new IOException(checkpoint + " is damaged, or was written by a later eegflow");
      }
      for (String line : lines.subList(1, lines.size())) {
        String[] words = line.split(" ", -1);
        Mark mark =
            new Mark(Long.parseLong(words[1]), Long.parseLong(words[2]), Long.parseLong(words[3]));
        marks.merge(words[0], mark, (a, b) -> a.offset() > b.offset() ? a : b);
      }
    }
  }

  public Path folder() {
    return folder;
  }

  /** Adds a result, or a piece of the end record, unless it is there already. */
  void add(SpecificRecord decoded, long offset, byte[] value) throws IOException {
    String file = decoded instanceof StageRecord ? END : decoded.getSchema().getName();
    Mark mark = marks.getOrDefault(file, Mark.NONE);
    if (offset > mark.offset()) {
      if (marks.isEmpty()) {
        Files.createDirectories(folder);
      }
      boolean whole =
          decoded instanceof StageRecord stage
              ? !(stage.getBody() instanceof Part part) || part.getPart() == part.getParts()
              : ResultDecoder.completesResult(decoded);
      marks.put(
          file,
          new Mark(
              RecordFile.write(folder.resolve(file), mark.bytes(), value),
              offset,
              mark.count() + (whole ? 1 : 0)));
      changed.add(file);
    }
  }

  /** Makes what has been added count. Only after that may its offsets be committed. */
  void checkpoint(boolean durable) throws IOException {
    if (changed.isEmpty()) {
      return;
    }
    StringBuilder text = new StringBuilder(VERSION + "\n");
    marks.forEach(
        (file, mark) ->
            text.append(
                file + " " + mark.bytes() + " " + mark.offset() + " " + mark.count() + "\n"));
    Path next = Files.writeString(folder.resolve("next-" + owner), text);
    if (durable) {
      for (String file : changed) {
        force(folder.resolve(file));
      }
      force(next);
    }
    Files.move(next, folder.resolve(CHECKPOINT + owner), StandardCopyOption.ATOMIC_MOVE);

    changed.clear();
  }

  /** The offset of the last record that it has of the topic with this type, or -1. */
  long lastOffset(Class<?> type) {
    return marks
        .getOrDefault(type == StageRecord.class ? END : type.getSimpleName(), Mark.NONE)
        .offset();
  }

  boolean hasEnd() {
    return marks.getOrDefault(END, Mark.NONE).count() > 0;
  }

  long results() {
    return marks.values().stream().mapToLong(Mark::count).sum()
        - marks.getOrDefault(END, Mark.NONE).count();
  }

  /** The end record, once {@link #hasEnd}. */
  public StageEnd end(Wire wire) throws IOException {
    Parts parts = new Parts();
    try (Stream<StageRecord> records = read(END, StageRecord.class, wire)) {
      return records
          .flatMap(record -> StageCodec.whole(wire, parts, record).stream())
          .map(StageRecord::getBody)
          .filter(StageEnd.class::isInstance)
          .map(StageEnd.class::cast)
          .findFirst()
          .orElseThrow(() -> new UnusableRecord("export takes only end records"));
    }
  }

  /** One topic's results, in order. Close the stream. */
  public Stream<Result> results(Topic topic, Wire wire) throws IOException {
    ResultDecoder decoder = new ResultDecoder(wire);
    return read(topic.type().getSimpleName(), topic.type(), wire)
        .map(decoder::decode)
        .filter(Optional::isPresent)
        .map(Optional::orElseThrow);
  }

  private <T extends SpecificRecord> Stream<T> read(String file, Class<T> type, Wire wire)
      throws IOException {
    Mark mark = marks.get(file);
    return mark == null
        ? Stream.empty()
        : RecordFile.read(folder.resolve(file), mark.bytes())
            .map(value -> wire.decode(type, value));
  }

  static void force(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(false);
    }
  }
}
