package org.eegflow.formats.write;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;

/** The formats that a signal can be written in. */
public enum ExportFormat {
  NPY,
  CSV,
  EDF,
  SET,
  MAT,
  /** A derivative dataset in the subfolder {@code bids}, which several recordings may share. */
  BIDS;

  /** Whether the format cannot be written without a sampling rate. */
  public boolean needsRate() {
    return this == EDF || this == SET || this == BIDS;
  }

  /** The name in options and recipes: {@code npy}, {@code bids}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The format of that name, in any letter case. */
  public static Optional<ExportFormat> of(String id) {
    return Arrays.stream(values())
        .filter(format -> format.id().equalsIgnoreCase(id.strip()))
        .findAny();
  }

  /**
   * Starts writing {@code folder/name.ext}, and whatever else the format needs below the folder.
   * Files are written in place, so a caller that needs them to appear at once uses a staging
   * folder.
   *
   * @param name a name that is safe as a file name
   */
  public SignalWriter open(Path folder, String name, Header header) throws IOException {
    require(!header.isLive(), "a live feed has no length yet, so it cannot be written to a file");
    Files.createDirectories(folder);
    Path file = folder.resolve(name + "." + id());
    if (needsRate() && !header.hasRate()) {
      throw new FormatException(
          Path.of(name), "states no sampling rate, which " + id() + " needs; give --fs");
    }
    SignalWriter writer =
        switch (this) {
          case NPY -> new NpyWriter(file, header);
          case CSV -> new CsvWriter(file, header);
          case EDF -> new EdfWriter(file, header);
          case SET -> new SetWriter(file, name, header);
          case MAT -> EegStructFile.single(file, name, header);
          case BIDS -> new BidsWriter(folder.resolve(id()), name, header);
        };
    return new CountedWriter(writer, header);
  }
}
