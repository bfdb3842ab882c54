package org.eegflow.export;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.pipeline.Json;
import org.jspecify.annotations.Nullable;

/** A signal's header, in the terms of recording.json. */
final class HeaderJson {
  private HeaderJson() {}

  static Map<String, @Nullable Object> of(Header header) {
    return Json.object(
        "samplingRate", header.rateHz(),
        "samples", header.samples(),
        "startTime", Json.time(header.startTime()),
        "mainsHz", header.mainsHz(),
        "channels", header.channels().stream().map(HeaderJson::channel).toList(),
        "reference",
            Json.object(
                "state", header.reference().kind().name().toLowerCase(Locale.ROOT),
                "channels", header.reference().channels()),
        "events", header.events().stream().map(HeaderJson::event).toList(),
        "gaps",
            header.gaps().stream()
                .map(gap -> Json.object("sample", gap.sample(), "seconds", gap.seconds()))
                .toList(),
        "badChannels", header.badChannels().stream().map(BadChannel::label).distinct().toList(),
        "badChannelDetails",
            header.badChannels().stream()
                .map(
                    bad ->
                        Json.object(
                            "label",
                            bad.label(),
                            "reason",
                            bad.reason(),
                            "interpolated",
                            bad.interpolated()))
                .toList(),
        "badSegments",
            header.badSegments().stream()
                .map(
                    bad ->
                        Json.object(
                            "onset",
                            bad.onset(),
                            "duration",
                            bad.duration(),
                            "reason",
                            bad.reason()))
                .toList());
  }

  private static Map<String, @Nullable Object> channel(Channel channel) {
    Position at = channel.position();
    return Json.object(
        "label", channel.label(),
        "originalLabel", channel.originalLabel(),
        "type", channel.type().id(),
        "unit", channel.unit(),
        "position", at == null ? null : List.of(at.x(), at.y(), at.z()));
  }

  private static Map<String, @Nullable Object> event(Event event) {
    Map<String, @Nullable Object> tree =
        Json.object("onset", event.onset(), "duration", event.duration(), "label", event.label());
    if (!event.table().isEmpty()) {
      tree.put("table", event.table());
    }
    if (!event.columns().isEmpty()) {
      tree.put("columns", event.columns());
    }
    return tree;
  }
}
