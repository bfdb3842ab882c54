package org.eegflow.runtime.host;

import java.util.List;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.run.Chain;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.client.Requests;
import org.eegflow.runtime.codec.ResultEncoder;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One job's visit to a service: a chain, with its outputs turned into records. */
public final class HostedVisit implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HostedVisit.class);
  private static final int PROGRESS_STEPS = 10;

  /** Kafka's default limit, less room for the batch around a record. */
  private static final int MOST_RECORD_BYTES = 1_000_000;

  private final Host host;
  private final Slip slip;
  private final Visit visit;
  private final Service next;
  private final Outbox outbox;
  private final ResultEncoder results;
  private final Chain chain;

  /** The length of the output, and whether a stop has been reported upstream. */
  private final long[] known;

  public HostedVisit(Host host, Slip slip, Visit visit, JobState state, Outbox outbox) {
    this.host = host;
    this.slip = slip;
    this.visit = visit;
    next = slip.after(visit);
    this.outbox = outbox;
    results = new ResultEncoder(host.wire(), slip, host.service());
    known = state.of("host").longs("known", 2);
    chain = new Chain(slip.job(), visit, state, this::publish, this::pass);
  }

  public Chain chain() {
    return chain;
  }

  /** Says on the jobs topic that the job has come this far. */
  public void announce() {
    outbox.send(host.wire().to(Topic.JOBS, slip.job().id(), slip.running(visit, 0)));
  }

  public void accept(Message message) {
    stopIfCancelled();
    chain.accept(message);
    if (slip.job().isLive()
        && chain.isStopped()
        && known[1] == 0
        && !(message instanceof Message.End)) {
      // A feed's end may be days away, so ask ingestion to close it now.
      known[1] = 1;
      outbox.send(
          Requests.cancel(
              host.cluster(),
              slip.job().id(),
              slip.job().runId(),
              slip.job().submitter(),
              chain.outcome().reason()));
    }
  }

  /** Cancelling a live job only closes its feed, so that its results are kept. */
  public void stopIfCancelled() {
    if (!slip.job().isLive()) {
      host.jobs()
          .cancellation(slip.job().runId())
          .ifPresent(reason -> chain.stop(Outcome.failed(reason)));
    }
  }

  @Override
  public void close() {
    chain.close();
  }

  private void publish(Result result) {
    List<Outgoing> records = results.encode(result);
    for (Outgoing record : records) {
      if (record.size() > MOST_RECORD_BYTES) {
        throw new Chain.Refused(
            "a result for "
                + record.topic()
                + " has "
                + record.size()
                + " bytes of labels and texts, which is too much for Kafka; use --direct");
      }
    }
    records.forEach(outbox::send);
    if (result instanceof AuditEvent event) {
      observe(event);
      stopIfCancelled();
    }
  }

  private void observe(AuditEvent event) {
    if (event.action().equals(AuditEvent.STEP_FINISHED)) {
      host.telemetry()
          .stepFinished(
              event.step(), Double.parseDouble(event.details().getOrDefault("seconds", "0")));
    } else if (event.stepNumber() == 0 || event.level() != AuditEvent.Level.INFO) {
      // The message may name a file or a channel, so it goes only to the audit topic.
      LOG.info(
          "job {}: {} {} ({})", slip.job().id(), event.step(), event.action(), event.level().id());
    }
  }

  private void pass(Message message) {

    boolean end = message instanceof Message.End;
    // Export gets its samples from the result topics, and needs only the end.
    if (next != Service.EXPORT || end) {
      String topic = host.topics().stage(next, slip.job().isLive());
      StageCodec.encode(
          host.wire(), topic, slip, visit.to(), message, end ? outbox::sendLast : outbox::send);
    } else if (message instanceof Message.Start start) {
      known[0] = start.header().samples();
    } else if (message instanceof Chunk chunk && !slip.job().isLive()) {
      long step = chunk.end() * PROGRESS_STEPS / known[0];
      if (step > chunk.start() * PROGRESS_STEPS / known[0] && step < PROGRESS_STEPS) {
        outbox.send(
            host.wire()
                .to(
                    Topic.JOBS,
                    slip.job().id(),
                    slip.running(visit, (double) step / PROGRESS_STEPS)));
      }
    }
    if (!end) {
      stopIfCancelled();
    }
  }
}
