package org.eegflow.formats.internal.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.StoredMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventsTest {
  /** At 100 Hz, 4 s are stored, then 2 s are missing, then 8 s are stored. */
  private static final Header PAUSED =
      Header.of(100, 1200, List.of()).gaps(List.of(new Gap(400, 2))).build();

  private final List<String> warnings = new ArrayList<>();

  /** Each is an onset and a label, and perhaps a duration after a plus. */
  private static List<Event> events(String text) {
    return Stream.of(text.split(";", -1))
        .filter(one -> !one.isEmpty())
        .map(one -> one.split("[=+]", -1))
        .map(
            parts ->
                new Event(
                    Double.parseDouble(parts[0]),
                    parts.length > 2 ? Double.parseDouble(parts[2]) : 0,
                    parts[1]))
        .toList();
  }

  private List<String> triggers(String label, String unit, IntUnaryOperator codes)
      throws IOException {
    RecordingInfo info =
        new InfoBuilder(Path.of("a")).channel(label, unit, 100, 1000).build("", false);
    ByteBuffer bytes = ByteBuffer.allocate(4000);
    IntStream.range(0, 1000).map(codes).forEach(bytes::putInt);
    Recording recording =
        new StoredMatrix(
                (at, into) -> into.put(bytes.array(), (int) at, into.remaining()),
                NumberType.INT32,
                ByteOrder.BIG_ENDIAN,
                1,
                1000,
                true)
            .asRecording(info);
    return Triggers.of(recording, info, warnings::add).stream()
        .map(event -> event.onset() + "=" + event.label())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0xFF00, 128})
  void aReturnToThePortsRestIsNoEvent(int rest) throws IOException {
    assertThat(triggers("TRIG", "uV", t -> rest | (t / 5 == 40 ? 1 : t / 5 == 100 ? 2 : 0)))
        .containsExactly("2.0=" + (rest | 1), "5.0=" + (rest | 2));
    assertThat(warnings).isEmpty();
  }

  @Test
  void statesThatAlternateAreAllEvents() throws IOException {
    assertThat(triggers("Status", "", t -> t / 300 % 2 == 0 ? 1 : 3))
        .containsExactly("3.0=3", "6.0=1", "9.0=3");
  }

  @Test
  void noiseAndAVoltageOfUnknownMeaningGiveAWarningInstead() throws IOException {
    assertThat(triggers("Event marker", "", t -> 900 + t * t % 7)).isEmpty();
    assertThat(triggers("Stim out", "mV", t -> t / 500)).isEmpty();
    assertThat(warnings)
        .satisfiesExactly(
            one -> assertThat(one).contains("Event marker", "too often"),
            one -> assertThat(one).contains("Stim out", "epochs.trigger"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2=Stimulus/S  1;5=Stimulus/S  1   | 2=S  1;5.01=S  1        | 2
      2=1                               | 2=S  1                  | 1
      2=go;5=stop;8=go                  | 2=S  1;5=S  2;8=S  1    | 3
      0=start                           | 0=Amplifier on          | 2
      2=go                              | 2=go;2=go;2.1=go        | 3
      2=go;5=go;8=go                    | 2=beep;5=beep;9=beep    | 6
      """)
  void anEventOfTwoSourcesCountsOnceAndKeepsBothLabels(String table, String own, int count) {
    List<Event> merged = Repeats.merged(events(table), events(own), 100);
    assertThat(merged).hasSize(count);
    assertThat(merged.stream().flatMap(event -> Repeats.labels(event).stream()))
        .containsAll(events(table + ";" + own).stream().map(Event::label).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1=a;7=a     | 9=a  | false | 9  | 0
      1=a;7=a     | 7=a  | true  | 7  | 0
      5=a;7=a     | ''   | false | 9  | 0
      13=a;7=a    | ''   | true  | 7  | 0
      1=a;7=a     | ''   | true  | 9  | 1
      1=a;7=a     | ''   | false | 7  | 1
      """)
  void aTablesClockFollowsFromTheEvidenceOrIsAGuess(
      String table, String own, boolean usuallyStored, double last, int guesses) {
    List<Event> placed =
        new EventClock(null, usuallyStored, warnings::add)
            .elapsed(events(table), PAUSED.edit().events(events(own)).build(), "t.tsv");
    assertThat(placed.get(1).onset()).isEqualTo(last);
    assertThat(warnings)
        .hasSize(guesses)
        .allMatch(
            text -> EventClock.isGuessAbout("t.tsv", text) && text.contains("epochs.table-time"));
  }

  @Test
  void aStatedClockIsObeyedAndAStretchOverAGapGrowsByIt() {
    assertThat(
            new EventClock(EventClock.Time.STORED, false, warnings::add)
                .elapsed(events("3=a+2;13=a"), PAUSED, "t"))
        .isEqualTo(events("3=a+4;15=a"));
  }

  @Test
  void marksBecomeBadSegmentsAndGapsAndOtherWordsStayEvents() {
    Header header =
        Marks.applied(
            PAUSED
                .edit()
                .events(
                    events(
                        "0=New Segment/;1=BAD_blink+0.5;2=bad;2=badge+1;3=Bad+1;4.5=BAD_ACQ_SKIP+1;5.995=boundary+2;8=BAD boundary;8=EDGE boundary"))
                .build());
    assertThat(header.events()).isEqualTo(events("0=New Segment/;2=bad;2=badge+1"));
    assertThat(header.badSegments())
        .containsExactly(new BadSegment(1, 0.5, "blink"), new BadSegment(3, 1, "marked"));
    assertThat(header.gaps()).containsExactly(new Gap(400, 2), new Gap(600, 0));
  }
}
