package org.eegflow.export.report;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.eegflow.export.AuditTrail;
import org.eegflow.export.RunFiles;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;

/** index.html: the recordings of a results folder, worst first. It needs no script. */
public final class RunIndex {
  public static final String FILE = "index.html";

  private static final List<String> ORDER =
      List.of("failed", "skipped", "poor", "check", "good", "done");

  private RunIndex() {}

  private record Row(
      String name, String state, double badness, List<String> reasons, AuditTrail.Run run) {

    static Row of(String name, AuditTrail.Run run) {
      Outcome outcome = run.outcome();
      if (!outcome.isDone()) {
        boolean kept = run.detail(AuditEvent.ENDED, "earlierResultsKept").equals("true");
        return new Row(
            name,
            outcome.state() == Outcome.State.SKIPPED ? "skipped" : "failed",
            0,
            kept
                ? List.of(outcome.reason(), "The files here are an earlier run's.")
                : List.of(outcome.reason()),
            run);
      }
      String grade = run.detail(Verdict.ACTION, "verdict");
      String badness = run.detail(Verdict.ACTION, "badness");
      return new Row(
          name,
          ORDER.contains(grade) ? grade : "done",
          badness.matches("\\d\\.\\d+") ? Double.parseDouble(badness) : 0,
          run.detail(Verdict.ACTION, "reasons").lines().toList(),
          run);
    }

    String html() {
      String title = Html.text(name);
      return """
          <tr><td><span class="badge %s">%1$s</span></td><th scope="row">%s<small>%s</small></th>\
          <td class="number">%s</td><td class="number">%s</td><td>%s</td></tr>
          """
          .formatted(
              state,
              run.last(Verdict.ACTION).isPresent()
                  ? "<a href=\"" + Html.link(name + "/" + Report.FILE) + "\">" + title + "</a>"
                  : title,
              Html.text(run.detail(AuditEvent.SUBMITTED, "recipe")),
              Html.text(run.detail(Verdict.ACTION, "badChannels")),
              Html.text(run.detail(Verdict.ACTION, "badTime")),
              Html.list("plain", reasons));
    }
  }

  /** The page for the latest run of each recording, by name, with some closing notes. */
  public static byte[] of(Map<String, AuditTrail.Run> runs, List<String> notes) {
    List<Row> rows =
        runs.entrySet().stream()
            .map(entry -> Row.of(entry.getKey(), entry.getValue()))
            .sorted(
                Comparator.<Row>comparingInt(row -> ORDER.indexOf(row.state()))
                    .thenComparingDouble(row -> -row.badness())
                    .thenComparing(Row::name))
            .toList();
    StringBuilder totals = new StringBuilder();
    for (String state : ORDER) {
      long count = rows.stream().filter(row -> row.state().equals(state)).count();
      if (count > 0) {
        totals.append("<span class=\"badge " + state + "\">" + count + " " + state + "</span> ");
      }
    }
    String title = Lines.count(rows.size(), "recording");
    String body =
        """
        <main class="page">
        <header><p class="eyebrow">eegflow results</p><h1>%s</h1><p class="totals">%s</p></header>
        <section class="card"><table id="recordings">
        <thead><tr><th>Verdict</th><th>Recording</th><th class="number">Bad channels</th>\
        <th class="number">Bad time</th><th>Why</th></tr></thead>
        <tbody>
        %s</tbody></table><p class="rule">Worst first. %s</p></section>
        %s</main>
        <footer class="page"><a href="%s">%6$s</a> · eegflow %s</footer>
        """
            .formatted(
                title,
                totals,
                rows.stream().map(Row::html).collect(joining()),
                Verdict.RULE,
                notes.isEmpty()
                    ? ""
                    : "<section class=\"card\"><h2>Notes</h2>"
                        + Html.list("reasons", notes)
                        + "</section>",
                RunFiles.SUMMARY,
                Html.text(Version.NUMBER));
    return Html.page(title + " · eegflow", "script-src 'none'", body);
  }
}
