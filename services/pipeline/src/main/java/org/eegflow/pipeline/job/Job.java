package org.eegflow.pipeline.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Service;

/**
 * One run of one recipe on one recording.
 *
 * @param id follows from the submitter, the name, the content and the recipe
 * @param runId tells apart the runs of a job that is retried or forced
 * @param name the recording's NAME, safe as a file name
 */
public record Job(
    String id,
    String runId,
    String name,
    String submitter,
    Recipe recipe,
    Source source,
    Batch batch) {

  /**
   * The file behind a job; a live feed has an empty one.
   *
   * @param file its name without its folder
   * @param sha256 of that file
   * @param sidecars the SHA-256 of every other file that is read with it, by name
   */
  public record Source(String file, String sha256, Map<String, String> sidecars) {
    public static final Source FEED = new Source("", "", Map.of());
  }

  /** Jobs submitted together, which study figures are drawn over. */
  public record Batch(String id, int size) {
    public static final Batch NONE = new Batch("", 1);
  }

  /** A fresh value for {@link #runId}, or for a batch's id. */
  public static String randomId() {
    return HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
  }

  /** The id of a job with this content, which is any text that stands for its input. */
  public static String idOf(String submitter, String name, String content, Recipe recipe) {
    String identity = Json.write(List.of(submitter, name, content, recipe.toJson()));
    return Sha256.of(identity.getBytes(UTF_8)).substring(0, 20);
  }

  /** The event that opens a run's audit trail. */
  public AuditEvent submitted() {
    return AuditEvent.ofJob(
        Service.INGESTION,
        AuditEvent.Level.INFO,
        AuditEvent.SUBMITTED,
        submitter
            + " submitted "
            + (isLive() ? "a live feed" : source.file())
            + " for the recipe "
            + recipe.name(),
        Map.of(
            "file",
            source.file(),
            "sha256",
            source.sha256(),
            "recipe",
            recipe.name(),
            "study",
            recipe.study(),
            "batch",
            batch.id(),
            "version",
            Version.NUMBER));
  }

  public boolean isLive() {
    return source.equals(Source.FEED);
  }
}
