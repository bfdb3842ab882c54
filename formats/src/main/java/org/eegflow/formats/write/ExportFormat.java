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
import org.eegflow.formats.internal.Mne;
import org.eegflow.formats.internal.Units;

/** The formats that a signal can be written in. */
public enum ExportFormat {
  NPY,
  CSV,
  EDF,
  SET,
  MAT,
  /** A derivative dataset in the subfolder {@code bids}, which several recordings may share. */
  BIDS,
  /** MNE's raw format, as {@code name_raw.fif}. */
  FIF;

  /** Whether the format cannot be written without a sampling rate. */
  public boolean needsRate() {
    return this == EDF || this == SET || this == BIDS || this == FIF;
  }

  /** The name in options and recipes: {@code npy}, {@code bids}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * The name of the file for a recording, where the format has one.
   *
   * @hidden
   */
  public String fileName(String name) {
    return name + (this == FIF ? "_raw." : ".") + id();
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
    return open(folder, name, header, "");
  }

  /**
   * As {@link #open(Path, String, Header)}, for a signal that may have been processed.
   *
   * @param processing a word for what was done to it, which BIDS puts into its names; or empty
   */
  public SignalWriter open(Path folder, String name, Header given, String processing)
      throws IOException {
    // MNE reads the formats that need a rate.
    Header header = needsRate() ? Mne.header(given) : Units.asTaken(given);
    require(!header.isLive(), "a live feed has no length yet, so it cannot be written to a file");
    Files.createDirectories(folder);
    Path file = folder.resolve(fileName(name));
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
          case BIDS -> new BidsWriter(folder.resolve(id()), name, header, processing);
          case FIF -> new FifWriter(file, header);
        };
    return new CountedWriter(writer, header);
  }
}
