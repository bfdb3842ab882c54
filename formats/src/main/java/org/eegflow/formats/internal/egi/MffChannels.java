package org.eegflow.formats.internal.egi;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.HeadFrame;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.text.Xml;

/** Adds the channels of an MFF's two signals to a recording, and gives their gains. */
final class MffChannels {
  private MffChannels() {}

  static double[] addElectrodes(MffFolder folder, MffSignal signal, InfoBuilder info)
      throws IOException {
    List<String> labels = labels(folder, signal.channels());
    Map<String, double[]> places = new LinkedHashMap<>();
    for (Xml sensor :
        folder
            .optional(folder.file("coordinates.xml"), "positions")
            .map(xml -> electrodes(xml.all("sensorLayout", "sensors", "sensor")))
            .orElse(List.of())) {
      places.putIfAbsent(
          "E" + sensor.text("number"),
          new double[] {sensor.number("x"), sensor.number("y"), sensor.number("z")});
    }
    Map<String, Position> positions = HeadFrame.directions(places);
    Optional<Xml> about = folder.needed("info1.xml", "the channels' gains are");
    if (about
        .filter(xml -> !xml.all("generalInformation", "fileDataType", "PNSData").isEmpty())
        .isPresent()) {
      throw new FormatException(
          folder.signal(), "holds physiology where an MFF has its EEG; export it as EDF");
    }
    Set<String> bad =
        about.stream()
            .flatMap(xml -> xml.all("channels").stream())
            .filter(list -> list.attribute("exclusion").equals("badChannels"))
            .flatMap(list -> Stream.of(list.text().split("\\s+", -1)))
            .collect(toSet());
    for (int i = 0; i < labels.size(); i++) {
      info.channel(
          Clues.of(labels.get(i), Channel.MICROVOLTS, signal.rateHz())
              .withStated(Clues.Stated.of("eeg", "sensorLayout.xml"))
              .withPosition(positions.get("E" + (i + 1))),
          signal.samples());
      if (bad.contains(Integer.toString(i + 1))) {
        info.lastIsBad();
      }
    }
    return gains(folder, about, labels.size());
  }

  static double[] addPhysiology(MffFolder folder, MffSignal signal, long samples, InfoBuilder info)
      throws IOException {
    List<Xml> sensors =
        folder
            .optional(folder.file("pnsSet.xml"), "the names of the physiology channels")
            .map(xml -> xml.all("sensors", "sensor"))
            .orElse(List.of());
    // A status channel that no sensor names may follow them.
    boolean named = !sensors.isEmpty() && sensors.size() <= signal.channels();
    if (!named) {
      folder
          .warnings()
          .addUnfinished("pnsSet.xml does not name the physiology channels, so they are numbered");
    }
    double[] gains = new double[signal.channels()];
    for (int i = 0; i < (named ? sensors.size() : gains.length); i++) {
      String label = named ? sensors.get(i).text("name") : "PNS" + (i + 1);
      String unit = named ? sensors.get(i).text("unit") : "";
      Clues.Stated type =
          Clues.Stated.of(
              label + " " + (named ? sensors.get(i).text("sensorType") : ""), "pnsSet.xml");
      gains[i] = Units.scale(unit);
      info.channel(
          Clues.of(label, unit, signal.rateHz())
              .withStated(
                  type == null ? new Clues.Stated(ChannelType.OTHER, "pnsSet.xml", false) : type),
          samples);
    }
    return gains;
  }

  private static List<String> labels(MffFolder folder, int count) throws IOException {
    List<Xml> sensors =
        folder
            .needed("sensorLayout.xml", "the electrodes' names are")
            .map(xml -> electrodes(xml.all("sensors", "sensor")))
            .orElse(List.of());
    if (!sensors.isEmpty() && sensors.size() != count) {
      folder
          .warnings()
          .add(
              "sensorLayout.xml lists "
                  + sensors.size()
                  + " electrodes for "
                  + count
                  + " channels, so they are numbered");
    }
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                sensors.size() == count && !sensors.get(i).text("name").isEmpty()
                    ? sensors.get(i).text("name")
                    : "E" + (i + 1))
        .toList();
  }

  /** Type 0 records, 1 is the reference, and the others are landmarks. */
  private static List<Xml> electrodes(List<Xml> sensors) {
    return sensors.stream().filter(sensor -> sensor.text("type").matches("[01]")).toList();
  }

  /** GCAL holds gains; ICAL, beside it, holds impedances. */
  private static double[] gains(MffFolder folder, Optional<Xml> about, int count)
      throws FormatException {
    double[] gains = new double[count];
    Arrays.fill(gains, 1);
    List<Xml> calibrations =
        about.stream()
            .flatMap(xml -> xml.all("calibrations", "calibration").stream())
            .filter(one -> one.text("type").equals("GCAL"))
            .toList();
    for (Xml channel :
        calibrations.isEmpty() ? List.<Xml>of() : calibrations.get(0).all("channels", "ch")) {
      double number = Fields.number(channel.attribute("n"));
      if (!(number >= 1) || !Double.isFinite(channel.number())) {
        throw new FormatException(
            folder.signal(),
            "has a gain in info1.xml that is no number; copy the whole folder again");
      } else if (number <= count) {
        gains[(int) number - 1] = channel.number();
      }
    }
    return gains;
  }
}
