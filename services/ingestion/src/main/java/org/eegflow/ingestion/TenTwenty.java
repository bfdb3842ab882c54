package org.eegflow.ingestion;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.internal.sites.Sites;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.pipeline.Lines;

/** Where a recording has the nineteen sites of the 10-20 system. */
final class TenTwenty {
  private final List<Channel> channels;
  private final Set<Integer> rows = new HashSet<>();
  private final List<String> missing = new ArrayList<>();

  /** Of two channels at one site, the first with the common reference counts. */
  TenTwenty(List<Channel> channels) {
    this.channels = channels;
    List<Lead> leads = channels.stream().map(channel -> Lead.of(channel.label())).toList();
    Map<String, Integer> bySite = new HashMap<>();
    IntStream.range(0, leads.size())
        .filter(row -> isEeg(row) && !leads.get(row).isPair())
        .boxed()
        .sorted(Comparator.comparing(row -> !leads.get(row).reference().isEmpty()))
        .forEach(row -> bySite.putIfAbsent(Labels.key(leads.get(row).active()), row));
    for (String site : Sites.TEN_TWENTY) {
      Optional.ofNullable(bySite.get(Labels.key(site)))
          .ifPresentOrElse(rows::add, () -> missing.add(site));
    }
  }

  /**
   * Those of some rows that are the sites, or else the first nineteen, and those that are not EEG.
   */
  List<Integer> among(List<Integer> asked) {
    Set<Integer> taken =
        missing.isEmpty()
            ? rows
            : asked.stream().filter(this::isEeg).limit(Sites.TEN_TWENTY.size()).collect(toSet());
    return asked.stream().filter(row -> taken.contains(row) || !isEeg(row)).toList();
  }

  Optional<String> warning(List<Channel> kept) {
    List<String> eeg =
        kept.stream().filter(c -> c.type() == ChannelType.EEG).map(Channel::label).toList();
    if (missing.isEmpty() || eeg.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "the recording "
            + (rows.isEmpty()
                ? "names none of the 10-20 sites"
                : "lacks the 10-20 sites " + String.join(", ", missing))
            + ", so its "
            + (eeg.size() < Sites.TEN_TWENTY.size() ? "" : "first ")
            + Lines.count(eeg.size(), "EEG channel")
            + (eeg.size() == 1 ? " stands in (" : " stand in (")
            + String.join(", ", eeg)
            + "); to choose, use --set select.channels=LIST or select.first=N");
  }

  private boolean isEeg(int row) {
    return channels.get(row).type() == ChannelType.EEG;
  }
}
