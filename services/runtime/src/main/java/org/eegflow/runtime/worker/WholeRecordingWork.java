package org.eegflow.runtime.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.StageEnd;
import org.eegflow.avro.StageRecord;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.state.StateStore;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.Parts;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.HostedVisit;
import org.eegflow.runtime.host.Outbox;

/** The cleaning service's work: a visit that starts once the whole recording is on scratch disk. */
public record WholeRecordingWork(Host host) implements LongWork {

  @Override
  public Piece classify(SpecificRecord record) {
    StageRecord stage = (StageRecord) record;
    return new Piece(Slip.checkId(stage.getRunId()), stage.getBody() instanceof StageEnd);
  }

  @Override
  public Duration patience() {
    return Duration.ofDays(1);
  }

  @Override
  public void run(Input input, Outbox outbox) {
    Parts parts = new Parts();
    HostedVisit visit = null;
    StageRecord record = null;
    try {
      while (input.records().hasNext()) {
        record = (StageRecord) input.records().next();
        Optional<StageRecord> whole = StageCodec.whole(host.wire(), parts, record);
        Object body = whole.map(StageRecord::getBody).orElse(null);
        Optional<Slip> slip =
            visit == null && body != null ? StageCodec.slipOf(body) : Optional.empty();
        if (slip.isPresent()) {
          Visit steps = slip.get().visitFrom(whole.orElseThrow().getStep());
          visit = new HostedVisit(host, slip.get(), steps, new JobState(StateStore.NONE), outbox);
          visit.announce();
        }
        if (visit != null && body != null) {
          visit.accept(StageCodec.decode(body));
        }
      }
    } catch (UnusableRecord e) {
      while (input.records().hasNext()) {
        record = (StageRecord) input.records().next();
      }
      host.giveUp((StageEnd) requireNonNull(record).getBody(), e, outbox::sendLast);
    } finally {
      if (visit != null) {
        visit.close();
      }
    }
  }
}
