package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import io.javalin.http.Context;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.Formats;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.Publication;

/**
 * Takes an upload: its files go to scratch as they come, and from there to Kafka as {@code publish}
 * sends them.
 */
record Submitting(Backend backend, Gateway.Settings settings) {
  private static final List<String> FIELDS = List.of("file", "recipe", "set", "fs", "force");
  private static final int MOST_FIELD_BYTES = 1 << 17;
  private static final int MOST_PATH_BYTES = 1000;
  private static final Duration UNTIL_LISTED = Duration.ofSeconds(5);

  void handle(Context context) throws IOException, InterruptedException {
    if (context.req().getContentLengthLong() > settings.uploadBytes()) {
      throw tooLarge();
    } else if (!context.isMultipartFormData()) {
      throw new Refusal(
          415, "send multipart/form-data, as in: curl -F file=@night.edf -F recipe=spectrogram");
    }
    Path scratch =
        Files.createTempDirectory(Files.createDirectories(settings.scratch()), "upload")
            .toRealPath();
    Path folder = Files.createDirectory(scratch.resolve("files"));
    try {
      Collection<Part> parts = receive(context, scratch);
      List<String> recipes = texts(parts, "recipe");
      require(
          recipes.size() == 1,
          "give one field 'recipe': a recipe as YAML, or one of %s",
          String.join(", ", Recipes.BUILT_IN));
      Recipe recipe = Recipes.submitted(recipes.get(0), texts(parts, "set"));
      double rateHz = rate(texts(parts, "fs"));
      for (Part part : parts) {
        if (part.getName().equals("file")) {
          store(part, folder);
        }
      }
      Http.json(
          context,
          202,
          submit(
              folder,
              recipe,
              Guard.user(context).name(),
              rateHz,
              texts(parts, "force").contains("true")));
    } finally {
      Scratch.delete(scratch);
    }
  }

  private Collection<Part> receive(Context context, Path scratch) throws IOException {
    context
        .req()
        .setAttribute(
            ServletContextRequest.MULTIPART_CONFIG_ELEMENT,
            new MultipartConfigElement(scratch.toString(), -1, settings.uploadBytes(), 4096));
    Collection<Part> parts;
    try {
      parts = context.req().getParts();
    } catch (ServletException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String why = String.valueOf(cause.getMessage());
      throw why.contains("max length exceeded")
          ? tooLarge()
          : new Refusal(400, "the upload cannot be read (" + why + ")");
    }
    for (Part part : parts) {
      require(
          part.getName() != null && FIELDS.contains(part.getName()),
          "there is no field '%s'; the fields are %s",
          String.valueOf(part.getName()),
          String.join(", ", FIELDS));
    }
    require(
        parts.stream().anyMatch(part -> part.getName().equals("file")),
        "give at least one field 'file'");
    return parts;
  }

  private Object submit(Path folder, Recipe recipe, String user, double rateHz, boolean force)
      throws IOException, InterruptedException {
    RecordingFinder.Result found = RecordingFinder.find(List.of(folder));
    List<String> passedOver =
        found.passedOver().stream()
            .map(one -> folder.relativize(one.path()) + ": " + one.reason())
            .toList();
    require(
        !found.recordings().isEmpty(),
        "there is no recording among the files (%s)",
        String.join("; ", passedOver));
    Submissions submissions = new Submissions(found.recordings(), recipe, user, rateHz);
    submissions.entries().forEach(entry -> requireUploaded(entry.file(), recipe, folder));
    List<Submission> all = submissions.entries().stream().map(submissions::submission).toList();
    // A study's figures are drawn over one batch, so one new subject sends them all again.
    boolean forced = force || (!recipe.study().isEmpty() && !all.stream().allMatch(this::isKnown));
    List<Object> jobs = new ArrayList<>();
    for (Submission submission : all) {
      boolean isNew = forced || !isKnown(submission);
      Job job = new Publication(submission, forced, backend.client::upload, backend.jobs).job();
      jobs.add(Json.object("id", job.id(), "name", job.name(), "new", isNew));
    }
    long deadline = System.nanoTime() + UNTIL_LISTED.toNanos();
    while (all.stream().anyMatch(one -> backend.jobs.find(one.job().id()).isEmpty())
        && System.nanoTime() < deadline) {
      Thread.sleep(10);
    }
    return Json.object("id", all.get(0).job().id(), "jobs", jobs, "passedOver", passedOver);
  }

  private boolean isKnown(Submission submission) {
    return backend.jobs.find(submission.job().id()).filter(JobClient::isSettled).isPresent();
  }

  /** A recipe or a header can name any path, and none may lead to a file of this machine. */
  private static void requireUploaded(Path recording, Recipe recipe, Path folder) {
    Stream<Path> named =
        recipe.sidecars().stream()
            .map(sidecar -> Formats.whole(recording).resolveSibling(sidecar.file()));
    Stream<Path> opened =
        Stream.concat(
            Recordings.sidecars(recording).stream(),
            Submissions.namedSidecars(recipe, recording).values().stream());
    require(
        Stream.concat(named, opened)
            .allMatch(file -> file.toAbsolutePath().normalize().startsWith(folder)),
        "%s or the recipe names a file outside the upload; upload that file too, and give only its name",
        folder.relativize(recording));
  }

  /** A name may have folders, so that the files of each recording can lie together. */
  private static void store(Part part, Path folder) throws IOException {
    String name = Objects.requireNonNullElse(part.getSubmittedFileName(), "");
    List<String> names =
        Stream.of(name.split("[/\\\\]", -1)).filter(one -> !one.isEmpty()).toList();
    require(
        !names.isEmpty(), "a field 'file' needs a file name, as curl -F file=@night.edf gives it");
    boolean plain =
        names.stream()
            .noneMatch(
                one -> one.matches("(?s)\\.\\.?|.*\\p{Cc}.*") || one.getBytes(UTF_8).length > 255);
    Path file = plain ? folder.resolve(String.join("/", names)).normalize() : folder;
    require(
        plain && file.startsWith(folder) && name.getBytes(UTF_8).length <= MOST_PATH_BYTES,
        "'%s' cannot be a file's name; rename it",
        Lines.oneLine(name));
    for (Path place = file; !place.equals(folder); place = requireNonNull(place.getParent())) {
      require(
          place.equals(file) ? !Files.exists(place) : !Files.isRegularFile(place),
          "two files are called '%s'; rename one, or put them in folders",
          folder.relativize(place));
    }
    Files.createDirectories(file.resolveSibling(""));
    part.write(file.toString());
  }

  private static List<String> texts(Collection<Part> parts, String name) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Part part : parts) {
      if (part.getName().equals(name)) {
        require(
            part.getSize() <= MOST_FIELD_BYTES,
            "the field '%s' may have %s bytes",
            name,
            MOST_FIELD_BYTES);
        try (InputStream in = part.getInputStream()) {
          texts.add(new String(in.readAllBytes(), UTF_8));
        }
      }
    }
    texts.removeIf(String::isBlank);
    return texts;
  }

  private static double rate(List<String> texts) {
    if (texts.isEmpty()) {
      return Double.NaN;
    }
    String text = String.join(", ", texts).strip();
    double hz = text.matches("\\d+\\.?\\d*") ? Double.parseDouble(text) : 0;
    require(
        hz > 0 && hz <= 1e6,
        "fs must be a number of Hz above 0 and at most 1000000, got '%s'",
        text);
    return hz;
  }

  private Refusal tooLarge() {
    return new Refusal(
        413,
        "an upload may have "
            + (settings.uploadBytes() >> 20)
            + " MiB; send fewer files at once, use 'eegflow publish', or raise --max-upload");
  }
}
