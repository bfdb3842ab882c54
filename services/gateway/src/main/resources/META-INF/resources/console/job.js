// One job: where it stands, and what it has made.
import { html, table } from "../eegflow/dom.js";
import { figure, percent, unitName } from "../eegflow/format.js";
import { call, fileAddress, follow, paced } from "./api.js";
import { gallery } from "./gallery.js";
import * as parts from "./parts.js";

/** @typedef {import("./api.js").Job} Job */
/** @typedef {{time: string, user: string, step: string, level: string, action: string, message: string, details: Record<string, string>}} AuditEvent */
/** @typedef {{metric: string, unit: string, count: number, mean: number, low: number, high: number}} Metric */

const LATEST_EVENTS = 12;

/** A running job's trail and a feed's pictures grow with no change of state. */
const POLL_MILLISECONDS = 10000;

/** @type {(tone: string, badge: string, title: string, ...more: import("../eegflow/dom.js").Child[]) => HTMLElement} */
const banner = (tone, badge, title, ...more) =>
  html(
    "section",
    { id: "verdict", class: `verdict ${tone}` },
    html("span", { class: `badge ${tone}` }, badge),
    html("div", {}, html("h2", {}, title), ...more),
  );

/** @type {(job: Job, events: AuditEvent[]) => HTMLElement} */
function standing(job, events) {
  const { state, reason } = job;
  if (parts.isUnderWay(job)) {
    const title = job.live ? "The feed is running" : parts.sentence(parts.whereabouts(job));
    return banner("busy", state, title, parts.stages(job));
  } else if (state === "awaiting-review") {
    return banner("check", "review", "Waiting for your decision", html("p", {}, reason));
  } else if (state !== "done") {
    const title =
      state === "failed" ? "It could not be finished" : "The recording does not suit this recipe";
    return banner(
      state === "failed" ? "poor" : "check",
      state,
      title,
      html("p", { class: "cause" }, reason),
    );
  }
  const verdict = events.findLast(({ action }) => action === "verdict");
  const written = events.findLast(({ action }) => action === "written");
  const { verdict: grade = "good", reasons = "" } = verdict?.details ?? {};
  return banner(
    grade,
    verdict ? grade : state,
    grade === "good" ? "Done" : "Done, but look at the report before using it",
    html(
      "ul",
      { class: "reasons" },
      ...reasons
        .split("\n")
        .filter(Boolean)
        .map((line) => html("li", {}, line)),
    ),
    html("p", { class: "muted" }, written ? `Wrote ${written.message}.` : ""),
  );
}

/** @type {(metrics: Metric[]) => HTMLElement} */
function metricsCard(metrics) {
  /** @type {(value: number, unit: string) => string} */
  const measure = (value, unit) =>
    unit === "share"
      ? percent(value)
      : `${figure(value)} ${unit === "count" ? "" : unitName(unit)}`;
  const rows = metrics.map(({ metric, unit, count, mean, low, high }) => [
    metric,
    measure(mean, unit),
    count > 1 && `mean of ${count}, ${measure(low, unit)} to ${measure(high, unit)}`,
  ]);
  return parts.card("measures", "Metrics", table(["Metric", "Value", ""], rows));
}

/** @type {(id: string, files: {path: string, bytes: number}[]) => HTMLElement} */
const filesCard = (id, files) =>
  parts.card(
    "files",
    "Downloads",
    table(
      ["File", "Size"],
      files.map(({ path, bytes }) => [
        html("a", { href: fileAddress(id, path) }, path),
        parts.size(bytes),
      ]),
    ),
    html(
      "p",
      { class: "pager" },
      html("a", { href: `/api/jobs/${id}/archive`, class: "button" }, "Download all as a zip"),
    ),
  );

/** @type {(events: AuditEvent[]) => HTMLElement} */
const eventTable = (events) =>
  table(
    ["Time", "Who", "Step", "What happened"],
    events.map(({ time, user, step, level, message }) => [
      parts.moment(time, "medium"),
      user,
      step,
      html("span", { class: level }, message),
    ]),
  );

/** @type {(visit: import("./api.js").Visit) => Promise<void>} */
export async function showJob({ view, id, writes, signal }) {
  const [top, notice, results, trail] = [html("div"), html("div"), html("div"), html("div")];
  let [whole, underWay, drawn] = [false, false, ""];
  /** @type {(error: Error) => void} */
  const complain = (error) => notice.replaceChildren(parts.problem(error));
  /** @type {(verb: string) => void} */
  const act = (verb) => void call(`/jobs/${id}/${verb}`, "POST").then(refresh, complain);

  /** @type {(job: Job) => HTMLElement} */
  const heading = (job) => {
    const open = parts.isUnderWay(job) || job.state === "awaiting-review";
    /** @type {(href: string, words: string) => HTMLElement} */
    const main = (href, words) => html("a", { href, class: "button primary" }, words);
    const stop = job.live ? "Close the feed" : "Cancel";
    return html(
      "header",
      { class: "heading" },
      html(
        "div",
        {},
        html("h1", {}, job.name),
        html(
          "p",
          { class: "muted" },
          `Recipe ${job.recipe} · submitted by ${job.submitter} at `,
          parts.moment(job.submitted),
          ` · ${id}`,
        ),
      ),
      writes && open && parts.button(stop, () => confirm(`${stop}: ${job.name}?`) && act("cancel")),
      writes &&
        !open &&
        !job.live &&
        parts.button(job.state === "done" ? "Run again" : "Retry", () => act("retry")),
      job.state === "done" && main(`/api/jobs/${id}/report`, "Open the report"),
      job.state === "awaiting-review" && main(`#/jobs/${id}/review`, "Review"),
      job.live && open && main("#/live", "Watch"),
    );
  };
  /** @type {(events: AuditEvent[]) => void} */
  const drawTrail = (events) => {
    const shown = whole ? events : events.slice(-LATEST_EVENTS);
    const expand = () => {
      whole = true;
      drawTrail(events);
    };
    const earlier = events.length - shown.length;
    const more =
      earlier > 0 && parts.button(`Show ${parts.counted(earlier, "earlier event")}`, expand);
    trail.replaceChildren(parts.card("audit", "Audit trail", more, eventTable(shown)));
  };
  const load = async () => {
    /** @type {Job} */
    const job = await call(`/jobs/${id}`);
    const [events, { files, spectrograms }, metrics] = await Promise.all(
      ["audit", "files", "metrics"].map((part) => call(`/jobs/${id}/${part}`)),
    );
    if (!signal.aborted) document.title = `${job.name} · eegflow`;
    top.replaceChildren(heading(job), standing(job, events));
    underWay = parts.isUnderWay(job);
    notice.replaceChildren();
    drawTrail(events);
    const now = JSON.stringify([files, spectrograms]);
    if (now !== drawn && !results.querySelector("dialog")) {
      drawn = now;
      const tables = html(
        "div",
        { class: "columns" },
        metrics.length > 0 && metricsCard(metrics),
        files.length > 0 && filesCard(id, files),
      );
      results.replaceChildren(spectrograms.length ? gallery(id, spectrograms) : "", tables);
    }
  };
  const refresh = paced(() => load().catch(complain));
  await load();
  view.replaceChildren(top, notice, results, trail);
  follow("/events", signal, { open: refresh, job: (job) => job.id === id && refresh() });
  const timer = setInterval(
    () => (signal.aborted ? clearInterval(timer) : underWay && !document.hidden && refresh()),
    POLL_MILLISECONDS,
  );
}
