package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.Json;

/** Serves what a job has made, and audits who reads it. */
record ResultsApi(Supplier<Backend> backend, Path results) {
  private static final String REPORT = "report.html";
  private static final String OVERVIEW = "the results";
  private static final int MOST_VALUES = 100_000;

  /** These pages name their own script and style by hash, and both policies must be met. */
  private static final String REPORT_POLICY =
      "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

  void addTo(RoutesConfig routes) {
    routes.get("/api/jobs/{id}/audit", this::audit);
    routes.get("/api/jobs/{id}/metrics", this::metrics);
    routes.get("/api/jobs/{id}/images", this::images);
    routes.get("/api/jobs/{id}/report", this::report);
    routes.get("/api/jobs/{id}/files", this::files);
    routes.get("/api/jobs/{id}/files/<path>", this::file);
    routes.get("/api/jobs/{id}/archive", this::archive);
  }

  private void audit(Context context) throws IOException, InterruptedException {
    List<JsonNode> events =
        Trail.of(backend.get().job(context), backend.get().cluster, open(context, OVERVIEW));
    context
        .contentType(Http.JSON)
        .result(
            Http.page(context, events)
                .map(JsonNode::toString)
                .collect(joining(",", "[", "]\n"))
                .getBytes(UTF_8));
  }

  private void metrics(Context context) throws IOException, InterruptedException {
    Optional<Path> file = open(context, OVERVIEW).own("metrics.csv");
    String metric = Http.query(context, "metric");
    int limit = Http.count(context, "limit", MOST_VALUES);
    require(
        limit <= MOST_VALUES,
        "limit may be at most %s; page with offset, or download metrics.csv",
        MOST_VALUES);
    Http.json(
        context,
        200,
        file.isEmpty()
            ? List.of()
            : metric.isEmpty()
                ? MetricsTable.summary(file.get())
                : MetricsTable.values(file.get(), metric, Http.count(context, "offset", 0), limit));
  }

  private void images(Context context) throws IOException, InterruptedException {
    String length = Http.query(context, "length");
    String channel = Http.query(context, "channel");
    int window = Http.count(context, "window", 0);
    List<Picture> pictures =
        Picture.among(open(context, OVERVIEW).sizes().keySet()).stream()
            .filter(
                one ->
                    (length.isEmpty() || one.length().equals(length))
                        && (channel.isEmpty() || one.channel().equals(channel))
                        && (window == 0 || one.window() == window))
            .toList();
    Http.json(context, 200, Http.page(context, pictures).map(Picture::toTree).toList());
  }

  private void report(Context context) throws IOException {
    JobStatus job = backend.get().job(context);
    if (new JobFolder(results, job).own(REPORT).isEmpty()) {
      throw new Refusal(404, "the job is " + job.getState() + " and has no report");
    }
    context.redirect(
        "/api/jobs/" + job.getId() + "/files/" + Http.encoded(job.getName() + "/" + REPORT));
  }

  /** Spectrograms can be thousands, so they are only counted here. */
  private void files(Context context) throws IOException, InterruptedException {
    Map<String, Long> sizes = open(context, OVERVIEW).sizes();
    List<?> files =
        sizes.entrySet().stream()
            .filter(file -> !file.getKey().startsWith(Picture.FOLDER))
            .map(file -> Json.object("path", file.getKey(), "bytes", file.getValue()))
            .toList();
    Http.json(
        context,
        200,
        Json.object(
            "files", files, "spectrograms", Picture.overview(Picture.among(sizes.keySet()))));
  }

  private void file(Context context) throws IOException, InterruptedException {
    JobStatus job = backend.get().job(context);
    String path = context.pathParam("path");
    Path file =
        new JobFolder(results, job)
            .find(path)
            .orElseThrow(() -> new Refusal(404, "the job has no file '" + path + "'"));
    backend
        .get()
        .auditRead(
            job, Guard.user(context), path.startsWith(Picture.FOLDER) ? "the spectrograms" : path);
    if (path.equals(job.getName() + "/" + REPORT) || path.equals("index.html")) {
      context
          .contentType("text/html; charset=utf-8")
          .header("Content-Security-Policy", REPORT_POLICY);
    } else if (path.endsWith(".png")) {
      context.contentType("image/png");
    } else {
      download(context, String.valueOf(file.getFileName()));
    }
    try (FileChannel in = FileChannel.open(file)) {
      context.res().setContentLengthLong(in.size());
      Channels.newInputStream(in).transferTo(context.res().getOutputStream());
    }
  }

  private void archive(Context context) throws IOException, InterruptedException {
    JobFolder folder = open(context, "all files, as an archive");
    Set<String> paths = folder.sizes().keySet();
    if (paths.isEmpty()) {
      throw new Refusal(404, "the job has no files yet");
    }
    download(context, backend.get().job(context).getName() + ".zip");
    // After a fault it stays unfinished, so that no client takes a part for the whole.
    ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(context.res().getOutputStream(), 1 << 16));
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (String path : paths) {
      zip.putNextEntry(new ZipEntry(path));
      Files.copy(folder.find(path).orElseThrow(() -> new NoSuchFileException(path)), zip);
    }
    zip.close();
  }

  private JobFolder open(Context context, String what) throws IOException, InterruptedException {
    JobStatus job = backend.get().job(context);
    backend.get().auditRead(job, Guard.user(context), what);
    return new JobFolder(results, job);
  }

  /** RFC 6266. */
  private static void download(Context context, String name) {
    context
        .contentType("application/octet-stream")
        .header(
            "Content-Disposition",
            "attachment; filename=\""
                + name.replaceAll("[^\\w.-]", "_")
                + "\"; filename*=UTF-8''"
                + Http.encoded(name));
  }
}
