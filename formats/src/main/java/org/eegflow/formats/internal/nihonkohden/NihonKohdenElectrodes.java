package org.eegflow.formats.internal.nihonkohden;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.IniFile;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;

/** What Nihon Kohden's electrode codes stand for. The gain follows the code, never the name. */
final class NihonKohdenElectrodes {
  private static final List<String> DEFAULTS =
      List.of(
          ("Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz E PG1 PG2 A1 A2 T1 T2"
                  + " X1 X2 X3 X4 X5 X6 X7 X8 X9 X10 X11")
              .split(" ", -1));
  private static final Pattern ENTRY = Pattern.compile("(\\d{1,5}) *=(.*)");

  private static final double EEG_MICROVOLTS_PER_STEP = 3200.0 / 32_768;
  private static final double DC_MICROVOLTS_PER_STEP = 366.3;

  private final Map<Integer, String> names = new HashMap<>();

  NihonKohdenElectrodes(Path eeg, Warnings warnings) throws IOException {
    Optional<Path> sidecar = FileNames.withExtension(eeg, "21E");
    if (sidecar.isPresent()) {
      IniFile ini = IniFile.read(sidecar.get());
      for (String section : List.of("reference", "electrode")) {
        for (String line : ini.lines(section)) {
          Matcher entry = ENTRY.matcher(line);
          if (entry.matches() && !entry.group(2).isBlank()) {
            names.put(Integer.valueOf(entry.group(1)), entry.group(2).strip());
          }
        }
      }
    }
    if (names.isEmpty()) {
      warnings.addUnfinished(
          "the .21E file is missing or names no electrodes, so default names are used; sites rename"
              + " inputs and even swap sides, so put it beside the recording");
    }
  }

  String name(int code) {
    String name = names.get(code);
    if (name != null) {
      return name;
    }
    if (code < DEFAULTS.size()) {
      return DEFAULTS.get(code);
    }
    if (isMark(code)) {
      return "Mark" + (code - 75);
    }
    return isDc(code) ? String.format(Locale.ROOT, "DC%02d", code - 41) : "Code" + code;
  }

  Clues clues(int code, int rateHz) {
    boolean coarse = isDc(code) || isMark(code);
    // Steps of 366 uV cannot hold EEG, whatever the input is called.
    return Clues.of(name(code), Channel.MICROVOLTS, rateHz)
        .withSensor(coarse ? "DC" : "")
        .withStated(
            coarse && ChannelTypes.isElectrode(name(code))
                ? new Clues.Stated(ChannelType.OTHER, "the input's code", false)
                : null)
        .withRange(65_536 * column(0, code).gain());
  }

  static Column column(int index, int code) {
    double gain = isDc(code) || isMark(code) ? DC_MICROVOLTS_PER_STEP : EEG_MICROVOLTS_PER_STEP;
    return new Column(2L * index, 1, SampleType.UINT16, gain, -32_768 * gain);
  }

  private static boolean isDc(int code) {
    return code >= 42 && code <= 73;
  }

  private static boolean isMark(int code) {
    return code == 76 || code == 77;
  }
}
