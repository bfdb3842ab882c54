package org.eegflow.export.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.export.AuditTrail;
import org.eegflow.export.Manifest;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.step.Service;
import org.eegflow.web.WebAssets;

/**
 * Makes one recording's report.html from the results that pass. It holds no clock times or
 * durations and does not depend on the order of arrival, so equal jobs give equal bytes.
 */
public final class Report {
  public static final String FILE = "report.html";

  private static final String COMPONENTS = "/components.json";
  private static final String REPAIRS = "/repairs.json";
  private static final int MOST_PICTURES = 6;
  private static final int MOST_LINES_A_STEP = 40;
  private static final Set<String> UNSHOWN = Set.of(AuditEvent.SUBMITTED, AuditEvent.STEP_FINISHED);

  private final Job job;
  private final Map<String, String> previews = new HashMap<>();
  private final Map<String, String> decompositions = new TreeMap<>();
  private final Set<String> removals = new TreeSet<>();
  private final Map<String, String> repairs = new TreeMap<>();

  private final NavigableMap<String, String> pictures = new TreeMap<>();

  public Report(Job job) {
    this.job = job;
  }

  /** Keeps what the page needs of a result. */
  public void see(Result result) {
    if (result instanceof Result.Attachment file && file.path().equals(Preview.REMOVAL)) {
      removals.add(new String(file.content(), UTF_8));
    } else if (result instanceof Result.Attachment file && Preview.is(file)) {
      previews.put(file.path(), new String(file.content(), UTF_8));
    } else if (result instanceof Result.Attachment file && file.path().endsWith(COMPONENTS)) {
      decompositions.put(file.path().replace(COMPONENTS, ""), new String(file.content(), UTF_8));
    } else if (result instanceof Result.Attachment file && file.path().endsWith(REPAIRS)) {
      repairs.put(file.path().replace(REPAIRS, ""), new String(file.content(), UTF_8));
    }
  }

  /** Offers a picture, by its path below the results folder. */
  public void see(Result.Spectrogram picture, String path) {
    if (picture.window() == 1 && picture.extension().equals("png")) {
      pictures.put(path, picture.channel() + ", first " + picture.length() + " window");
    }
  }

  /** The page, and the audit event that records its verdict. */
  public record Finished(byte[] page, AuditEvent verdict) {}

  /** The files are paths below the results folder; the page links to the smaller kinds. */
  public Finished finish(
      Header header, List<AuditEvent> events, Outcome outcome, List<?> metrics, Set<String> files) {
    Verdict verdict = Verdict.of(job.recipe(), header, events, outcome);
    String json =
        "{\"raw\":%s,\"processed\":%s,\"removals\":[%s],\"decompositions\":{%s},\"recording\":%s}"
            .formatted(
                previews.getOrDefault(Preview.RAW, "null"),
                previews.getOrDefault(Preview.PROCESSED, "null"),
                String.join(",", removals),
                decompositions.entrySet().stream()
                    .map(e -> Json.write(e.getKey()) + ":" + e.getValue())
                    .collect(joining(",")),
                Json.write(tree(header, events, verdict, metrics)));
    String body = top(verdict) + footer(files) + Html.data("report-data", json) + Scripts.TAGS;
    return new Finished(
        Html.page(job.name() + " · eegflow report", Scripts.POLICY, body), verdict.toEvent());
  }

  private String top(Verdict verdict) {
    return """
        <main class="page" id="report">
        <header><p class="eyebrow">eegflow report</p><h1>%s</h1>
        <p class="muted">%s · recipe %s</p></header>
        <section class="verdict %s" id="verdict"><span class="badge %4$s">%4$s</span>
        <div><h2>%s</h2>%s%s<p class="rule">%s</p></div></section>
        <noscript><p>The figures need JavaScript.</p></noscript>
        </main>
        """
        .formatted(
            Html.text(job.name()),
            Html.text(job.isLive() ? "live feed" : job.source().file()),
            Html.text(job.recipe().name()),
            verdict.grade().id(),
            verdict.headline(),
            Html.list("reasons", verdict.reasons()),
            Html.list("reasons muted", verdict.notes()),
            Verdict.RULE);
  }

  private String footer(Set<String> files) {
    String folder = job.name() + "/";
    String links =
        Stream.concat(
                Stream.of(Manifest.FILE, AuditTrail.FILE),
                files.stream()
                    .filter(
                        path ->
                            path.startsWith(folder)
                                && (path.endsWith(".csv") || path.endsWith(".png")))
                    .map(path -> path.substring(folder.length()))
                    .sorted()
                    .limit(8))
            .map(path -> "<a href=\"" + Html.link(path) + "\">" + Html.text(path) + "</a> · ")
            .collect(joining());
    return "<footer class=\"page\">"
        + links
        + "<a href=\"../"
        + RunIndex.FILE
        + "\">all recordings</a> · eegflow "
        + Html.text(Version.NUMBER)
        + "</footer>\n";
  }

  private Object tree(Header header, List<AuditEvent> events, Verdict verdict, List<?> metrics) {
    boolean timed = header.hasRate() && !header.isLive();
    double seconds = timed ? header.timeline().secondsAt(header.samples()) : Double.NaN;
    return Json.object(
        "seconds", seconds,
        "samples", header.isLive() ? null : header.samples(),
        "rate", header.rateHz(),
        "badChannels", verdict.badChannels(),
        "badTime", verdict.badTime(),
        "channels", header.channels().stream().map(channel -> channel(channel, header)).toList(),
        "lanes", timed ? Lanes.of(header, repairs, seconds) : List.of(),
        "metrics", metrics,
        "pictures", somePictures(),
        "steps", steps(events));
  }

  private static Object channel(Channel channel, Header header) {
    Position at = channel.position();
    List<BadChannel> bad =
        header.badChannels().stream().filter(b -> b.label().equals(channel.label())).toList();
    return Json.object(
        "label", channel.label(),
        "type", channel.type().id(),
        "position",
            at == null
                ? null
                : DoubleStream.of(at.x(), at.y(), at.z())
                    .map(v -> Math.rint(1e3 * v) / 1e3)
                    .toArray(),
        "state", bad.isEmpty() ? "kept" : header.isBad(channel) ? "bad" : "interpolated",
        "reason", bad.stream().map(BadChannel::reason).collect(joining("; ")));
  }

  private List<Object> somePictures() {
    List<Map.Entry<String, String>> all = List.copyOf(pictures.entrySet());
    int count = Math.min(MOST_PICTURES, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get(i * all.size() / count))
        .<Object>map(
            e -> Json.object("link", "../" + Html.link(e.getKey()), "caption", e.getValue()))
        .toList();
  }

  /** Reading, each step of the recipe, and export. */
  private List<Object> steps(List<AuditEvent> events) {
    List<RecipeStep> recipe = job.recipe().steps();
    String export = Service.EXPORT.id();
    List<Object> steps = new ArrayList<>();
    steps.add(
        step(0, "read", Map.of(), events, e -> e.stepNumber() == 0 && !e.step().equals(export)));
    for (int i = 0; i < recipe.size(); i++) {
      int number = i + 1;
      steps.add(
          step(
              number,
              recipe.get(i).name(),
              recipe.get(i).options().values(),
              events,
              e -> e.stepNumber() == number));
    }
    steps.add(
        step(0, export, Map.of(), events, e -> e.stepNumber() == 0 && e.step().equals(export)));
    return steps;
  }

  private static Object step(
      int number, String name, Object options, List<AuditEvent> events, Predicate<AuditEvent> own) {
    List<AuditEvent> lines =
        events.stream().filter(own).filter(e -> !UNSHOWN.contains(e.action())).toList();
    return Json.object(
        "number",
        number,
        "name",
        name,
        "options",
        options,
        "lines",
        lines.stream()
            .limit(MOST_LINES_A_STEP)
            .map(e -> Json.object("level", e.level().id(), "message", e.message()))
            .toList(),
        "more",
        Math.max(0, lines.size() - MOST_LINES_A_STEP));
  }

  private static final class Scripts {
    private static final String PLOTS = WebAssets.plotLibrary();
    private static final String PAGE = WebAssets.bundle("report.js");
    static final String TAGS =
        "<script>" + PLOTS + "</script>\n<script type=\"module\">" + PAGE + "</script>\n";

    /** The only things loaded are the spectrograms beside the page, which it can do without. */
    static final String POLICY =
        "script-src " + Html.hash(PLOTS) + " " + Html.hash(PAGE) + "; img-src 'self' data:";
  }
}
