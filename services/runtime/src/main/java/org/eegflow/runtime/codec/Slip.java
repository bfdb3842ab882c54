package org.eegflow.runtime.codec;

import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.avro.JobInfo;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.Origin;
import org.eegflow.avro.Receipt;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.UnusableRecord;
import org.jspecify.annotations.Nullable;

/** A job as it travels: the routing slip, in its Avro form and parsed. */
public record Slip(JobInfo info, Job job) {
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9-]{1,64}");

  public static Slip of(Job job, Instant submitted, @Nullable Receipt receipt) {
    Job.Source source = job.source();
    return new Slip(
        new JobInfo(
            job.id(),
            job.runId(),
            job.name(),
            job.submitter(),
            submitted,
            job.recipe().toJson(),
            source.file(),
            source.sha256(),
            source.sidecars(),
            job.batch().id(),
            job.batch().size(),
            receipt),
        job);
  }

  /** Throws {@link UnusableRecord} for a slip that no eegflow wrote. */
  public static Slip of(JobInfo info) {
    checkName(info.getName());
    Recipe recipe =
        UnusableRecord.orElse(
            "the job's recipe", () -> Recipes.parse("of the job", info.getRecipe(), List.of()));
    return new Slip(
        info,
        new Job(
            checkId(info.getId()),
            checkId(info.getRunId()),
            info.getName(),
            info.getSubmitter(),
            recipe,
            new Job.Source(info.getFile(), info.getSha256(), info.getSidecars()),
            new Job.Batch(
                info.getBatchId().isEmpty() ? "" : checkId(info.getBatchId()),
                info.getBatchSize())));
  }

  /**
   * The slip of a job that must fail here because its recipe cannot be read, as by an older
   * release.
   */
  public static Slip withoutRecipe(JobInfo info) {
    return of(
        new JobInfo(
            info.getId(),
            info.getRunId(),
            info.getName(),
            info.getSubmitter(),
            info.getSubmitted(),
            Recipes.unusable().toJson(),
            info.getFile(),
            info.getSha256(),
            info.getSidecars(),
            info.getBatchId(),
            info.getBatchSize(),
            info.getReceipt()));
  }

  /** Ids name folders and state, so they are checked wherever they come in. */
  public static String checkId(String id) {
    if (!ID.matcher(id).matches()) {
      throw new UnusableRecord("an id must be 1 to 64 letters, digits and hyphens");
    }
    return id;
  }

  public static void checkName(String name) {
    if (name.isEmpty() || name.startsWith(".") || name.matches("(?s).*[/\\\\\\p{Cc}].*")) {
      throw new UnusableRecord("the recording's name is not safe as a file name");
    }
  }

  public Origin origin() {
    return new Origin(job.id(), job.runId(), job.name(), job.isLive());
  }

  /** The visit that starts at a step, after the one to ingestion. */
  public Visit visitFrom(int step) {
    return job.recipe().route().stream()
        .skip(1)
        .filter(visit -> visit.from() <= step && step < visit.to())
        .map(visit -> new Visit(visit.service(), step, visit.to()))
        .findFirst()
        .orElseThrow(() -> new UnusableRecord("the job's recipe has no step " + (step + 1)));
  }

  /** The service after a visit. */
  public Service after(Visit visit) {
    return visit.to() == job.recipe().steps().size()
        ? Service.EXPORT
        : visitFrom(visit.to()).service();
  }

  public JobStatus running(Visit visit, double progress) {
    int before =
        (int) job.recipe().route().stream().filter(other -> other.to() < visit.to()).count();
    return status(new Outcome(Outcome.State.RUNNING, ""), before, progress);
  }

  public JobStatus atRest(Outcome outcome) {
    return status(outcome, job.recipe().route().size(), outcome.isDone() ? 1 : 0);
  }

  private JobStatus status(Outcome outcome, int stage, double progress) {
    List<String> route =
        Stream.concat(job.recipe().route().stream().map(Visit::service), Stream.of(Service.EXPORT))
            .map(Service::id)
            .toList();
    return new JobStatus(
        job.id(),
        job.runId(),
        job.name(),
        outcome.state().id(),
        outcome.reason(),
        job.recipe().name(),
        job.submitter(),
        info.getSubmitted(),
        Instant.now(),
        job.isLive(),
        route,
        stage,
        progress,
        job.batch().id(),
        info.getReceipt());
  }
}
