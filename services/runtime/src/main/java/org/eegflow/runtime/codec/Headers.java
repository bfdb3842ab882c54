package org.eegflow.runtime.codec;

import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eegflow.avro.BadChannelInfo;
import org.eegflow.avro.BadSegmentInfo;
import org.eegflow.avro.ChannelInfo;
import org.eegflow.avro.EpochStart;
import org.eegflow.avro.EpochsInfo;
import org.eegflow.avro.EventInfo;
import org.eegflow.avro.IcaInfo;
import org.eegflow.avro.SignalGap;
import org.eegflow.avro.SignalHeader;
import org.eegflow.avro.TableCell;
import org.eegflow.avro.WindowsInfo;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.pipeline.Json;

/** A signal's header to and from its Avro form. */
public final class Headers {
  private Headers() {}

  public static SignalHeader toAvro(Header header) {
    Ica ica = header.ica();
    EpochSet epochs = header.epochs();
    return new SignalHeader(
        header.hasRate() ? header.rateHz() : null,
        header.isLive() ? null : header.samples(),
        Json.time(header.startTime()),
        map(header.channels(), Headers::toAvro),
        map(header.events(), Headers::toAvro),
        map(header.gaps(), gap -> new SignalGap(gap.sample(), gap.seconds())),
        map(
            header.badChannels(),
            bad -> new BadChannelInfo(bad.label(), bad.reason(), bad.interpolated())),
        map(
            header.badSegments(),
            bad -> new BadSegmentInfo(bad.onset(), bad.duration(), bad.reason())),
        header.reference().kind().name().toLowerCase(Locale.ROOT),
        header.reference().channels(),
        header.rankLoss(),
        ica == null ? null : new IcaInfo(lists(ica.weights()), lists(ica.sphere()), ica.channels()),
        map(header.windows(), set -> new WindowsInfo(set.name(), set.samples(), set.centered())),
        epochs == null ? null : toAvro(epochs),
        Double.isNaN(header.mainsHz()) ? null : header.mainsHz());
  }

  public static Header fromAvro(SignalHeader avro) {
    IcaInfo ica = avro.getIca();
    ReferenceState.Kind reference =
        ReferenceState.Kind.valueOf(avro.getReference().toUpperCase(Locale.ROOT));
    return Header.of(
            Objects.requireNonNullElse(avro.getSamplingRate(), Double.NaN),
            Objects.requireNonNullElse(avro.getSamples(), Header.LIVE),
            map(avro.getChannels(), Headers::fromAvro))
        .startTime(avro.getStartTime() == null ? null : LocalDateTime.parse(avro.getStartTime()))
        .events(map(avro.getEvents(), Headers::fromAvro))
        .gaps(map(avro.getGaps(), gap -> new Gap(gap.getSample(), gap.getSeconds())))
        .badChannels(
            map(
                avro.getBadChannels(),
                bad -> new BadChannel(bad.getLabel(), bad.getReason(), bad.getInterpolated())))
        .badSegments(
            map(
                avro.getBadSegments(),
                bad -> new BadSegment(bad.getOnset(), bad.getDuration(), bad.getReason())))
        .reference(new ReferenceState(reference, avro.getReferenceChannels()))
        .rankLoss(avro.getRankLoss())
        .ica(
            ica == null
                ? null
                : new Ica(matrix(ica.getWeights()), matrix(ica.getSphere()), ica.getChannels()))
        .windows(
            map(
                avro.getWindows(),
                set -> new WindowSet(set.getName(), set.getSamples(), set.getCentered())))
        .epochs(avro.getEpochs() == null ? null : fromAvro(avro.getEpochs()))
        .mainsHz(Objects.requireNonNullElse(avro.getMainsHz(), Double.NaN))
        .build();
  }

  static EventInfo toAvro(Event event) {
    return new EventInfo(
        event.onset(),
        event.duration(),
        event.label(),
        event.table(),
        map(event.columns().entrySet(), cell -> new TableCell(cell.getKey(), cell.getValue())));
  }

  static Event fromAvro(EventInfo event) {
    Map<String, String> columns = new LinkedHashMap<>();
    event.getColumns().forEach(cell -> columns.put(cell.getColumn(), cell.getValue()));
    return new Event(
        event.getOnset(), event.getDuration(), event.getLabel(), event.getTable(), columns);
  }

  static <A, B> List<B> map(Collection<A> items, Function<A, B> convert) {
    return items.stream().map(convert).toList();
  }

  static List<Double> list(double[] numbers) {
    return Arrays.stream(numbers).boxed().toList();
  }

  static double[] array(List<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static ChannelInfo toAvro(Channel channel) {
    Position at = channel.position();
    return new ChannelInfo(
        channel.label(),
        channel.originalLabel(),
        channel.type().id(),
        channel.unit(),
        at == null ? List.of() : List.of(at.x(), at.y(), at.z()));
  }

  private static Channel fromAvro(ChannelInfo channel) {
    List<Double> at = channel.getPosition();
    return new Channel(
        channel.getLabel(),
        channel.getOriginalLabel(),
        ChannelType.valueOf(channel.getType().toUpperCase(Locale.ROOT)),
        channel.getUnit(),
        at.isEmpty() ? null : new Position(at.get(0), at.get(1), at.get(2)));
  }

  private static EpochsInfo toAvro(EpochSet set) {
    Span baseline = set.baseline();
    return new EpochsInfo(
        set.samples(),
        set.samplesBefore(),
        baseline == null ? List.of() : List.of(baseline.start(), baseline.end()),
        map(
            set.epochs(),
            epoch -> new EpochStart(epoch.start(), toAvro(epoch.event()), epoch.flag())));
  }

  private static EpochSet fromAvro(EpochsInfo set) {
    List<Long> baseline = set.getBaseline();
    return new EpochSet(
        set.getSamples(),
        set.getSamplesBefore(),
        baseline.isEmpty() ? null : new Span(baseline.get(0), baseline.get(1)),
        map(
            set.getEpochs(),
            epoch ->
                new EpochSet.Epoch(
                    epoch.getSample(), fromAvro(epoch.getEvent()), epoch.getFlag())));
  }

  private static List<List<Double>> lists(double[][] matrix) {
    return map(Arrays.asList(matrix), Headers::list);
  }

  private static double[][] matrix(List<List<Double>> lists) {
    return lists.stream().map(Headers::array).toArray(double[][]::new);
  }
}
