package org.eegflow.runtime.intake;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.eegflow.avro.SubmissionRecord;
import org.eegflow.avro.Submit;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.codec.Slip;
import org.jspecify.annotations.Nullable;

/**
 * The job that a submission stands for. Even a refused one has a job, to carry the reason.
 *
 * @param submission null when it is refused
 */
record Intake(Job job, @Nullable Submission submission, String refusal) {

  /**
   * Works the job out from the files themselves, and trusts nothing that the sender claims of them.
   */
  static Intake of(SubmissionRecord record, String runId, Upload upload, AllowedRoots roots)
      throws IOException {
    Submit submit = (Submit) record.getBody();
    String user = Submissions.user(record.getSubmitter());
    String fileName = submit.getFile().replaceFirst("(?s).*[/\\\\]", "");
    String name =
        Submissions.safeName(
            submit.getName().isEmpty()
                ? fileName.replaceFirst("(?<=.)\\.[^.]*$", "")
                : submit.getName());
    Job.Batch batch =
        submit.getBatchId().isEmpty()
            ? Job.Batch.NONE
            : new Job.Batch(Slip.checkId(submit.getBatchId()), submit.getBatchSize());
    Recipe recipe = Recipes.unusable();
    try {
      recipe = Recipes.submitted(submit.getRecipe(), submit.getSettings());
      upload.verify(submit.getUploads());
      AllowedRoots allowed = roots.and(upload.folder());
      Path file = Formats.mainFile(upload.locate(submit.getFile()));
      allowed.check(file);
      Map<String, Path> named = new TreeMap<>(Submissions.namedSidecars(recipe, file));
      submit.getSidecars().forEach((sidecar, where) -> named.put(sidecar, upload.locate(where)));
      named.values().forEach(allowed::check);
      Recordings.sidecars(file).forEach(allowed::check);
      double rateHz = Objects.requireNonNullElse(submit.getSamplingRate(), Double.NaN);
      require(
          Double.isNaN(rateHz) || (rateHz > 0 && rateHz <= 1e6),
          "samplingRate must be above 0 and at most 1000000 Hz");
      Submissions.Entry entry = new Submissions.Entry(file, index(submit, file), name);
      Submission submission =
          new Submissions.Terms(recipe, user, rateHz, batch).submission(entry, named, runId);
      return new Intake(submission.job(), submission, "");
    } catch (IllegalArgumentException e) {
      boolean hidden = recipe.deidentify().contains(Recipe.Identifier.NAMES);
      String shown = hidden ? Submissions.alias(name) : name;
      String content =
          Json.write(
              List.of(
                  submit.getFile(),
                  new TreeMap<>(submit.getUploads()),
                  submit.getRecipe(),
                  submit.getSettings()));
      Job.Source source =
          new Job.Source(hidden ? shown : SafeText.fileName(fileName), "", Map.of());
      Job job =
          new Job(
              Job.idOf(user, shown, content, recipe), runId, shown, user, recipe, source, batch);
      return new Intake(
          job,
          null,
          hidden ? Faults.describe(e).replace(fileName, "the file") : Faults.describe(e));
    }
  }

  private static int index(Submit submit, Path file) {
    if (submit.getRecording() != null) {
      require(submit.getRecording() >= 1, "recording counts from 1, got %s", submit.getRecording());
      return submit.getRecording() - 1;
    }
    int count = Recordings.count(file);
    require(
        count == 1,
        "the file holds %s recordings; submit each by its number in the field 'recording'",
        count);
    return 0;
  }
}
