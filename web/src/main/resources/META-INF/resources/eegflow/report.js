// Fills report.html from the data that it carries. A section without data is left out.
import { drawComparison, drawRemovals } from "./comparison.js";
import { drawComponents } from "./components.js";
import { html, legend, table } from "./dom.js";
import { figure, lasting, percent, unitName } from "./format.js";
import { drawElectrodes } from "./head.js";
import { drawSpectra } from "./spectra.js";
import { drawTimeline } from "./timeline.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {{name: string, unit: string, count: number, mean: number, low: number, high: number}} Metric */
/** @typedef {{number: number, name: string, options: object, lines: {level: string, message: string}[], more: number}} Step */
/**
 * @typedef {object} Recording
 * @property {?number} seconds
 * @property {?number} samples
 * @property {?number} rate
 * @property {string} badChannels
 * @property {string} badTime
 * @property {import("./head.js").Electrode[]} channels
 * @property {import("./timeline.js").Lane[]} lanes
 * @property {Metric[]} metrics
 * @property {{link: string, caption: string}[]} pictures
 * @property {Step[]} steps
 */

/**
 * @type {{
 *   raw: ?import("./comparison.js").Preview,
 *   processed: ?import("./comparison.js").Preview,
 *   removals: import("./comparison.js").Removal[],
 *   decompositions: Record<string, import("./components.js").Decomposition>,
 *   recording: Recording
 * }}
 */
const { raw, processed, removals, decompositions, recording } = JSON.parse(
  document.getElementById("report-data")?.textContent ?? "",
);

/** @type {Record<string, string>} */
const DECOMPOSITION_TITLES = { eog: "Blink components", ica: "Independent components" };

/** @type {(id: string, title: string, lead: string, ...children: Child[]) => HTMLElement} */
const card = (id, title, lead, ...children) =>
  html(
    "section",
    { id, class: "card" },
    html("h2", {}, title),
    lead && html("p", { class: "lead" }, lead),
    ...children,
  );

/** @returns {HTMLElement} */
function facts() {
  const { seconds, samples, rate, channels, badChannels, badTime } = recording;
  const all = Object.values(decompositions).flatMap(({ components }) => components);
  const entries = [
    [
      "Length",
      seconds !== null ? lasting(seconds) : samples !== null ? `${samples} samples` : "live feed",
    ],
    ["Channels", String(channels.length)],
    ["Rate", rate ? `${Number(rate.toFixed(2))} Hz` : "not stated"],
    ["Bad EEG channels", badChannels],
    ["Bad time", badTime],
    ...(all.length
      ? [["Components removed", String(all.filter((one) => one.rejected).length)]]
      : []),
  ];
  return html(
    "dl",
    { class: "facts" },
    ...entries.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}

/** @returns {Child} */
function tracesCard() {
  if (!raw?.excerpts.length || !processed) return null;
  const some = raw.channels.length < raw.channelCount;
  const lead =
    "The same times on the same scale, each trace about its median. Excerpts are picked from up to twelve spread over the recording." +
    (some ? ` ${raw.channels.length} of ${raw.channelCount} channels are shown.` : "");
  const shown = new Set(raw.channels.map(({ label }) => label));
  const marked = recording.channels.filter(
    ({ label, state }) => state !== "kept" && shown.has(label),
  );
  /** @type {[string, string][]} */
  const keys = [];
  if (marked.length) keys.push(["bad", "bad channel"]);
  if (marked.some(({ state }) => state === "interpolated"))
    keys.push(["interpolated", "interpolated"]);
  if (raw.channels.some(({ type }) => type !== "eeg")) keys.push(["aside", "not EEG"]);
  if (processed.excerpts.some(({ bad }) => bad.length)) keys.push(["shade", "bad segment"]);
  return card(
    "traces",
    "Before and after",
    lead,
    drawComparison(raw, processed, recording.channels),
    legend(...keys),
  );
}

/** @returns {Child} */
function removalsCard() {
  if (!removals.length) return null;
  // A new reference is large but removes nothing that a montage would show, so it comes last.
  const rank = (/** @type {string} */ step) => Number(step.includes("reference"));
  const largest = [...removals].sort((a, b) => rank(a.step) - rank(b.step) || b.rms - a.rms);
  const steps = [...new Set(largest.map(({ step }) => step))];
  const leads = removals.some(({ traces }) => traces.some(({ taken }) => !taken));
  return card(
    "removals",
    "What was taken out",
    "Where each step took out most, the largest first: the signal that it was given and the difference that it made, on one scale. The difference should hold no brain activity, unless it is a new reference.",
    ...steps.map((name) => drawRemovals(largest.filter(({ step }) => step === name).slice(0, 3))),
    leads && legend(["aside", "EOG or ECG lead, unchanged and on its own scale"]),
  );
}

/** @returns {Child} */
function channelsCard() {
  const placed = recording.channels.filter(({ type, position }) => type === "eeg" && position);
  const bad = recording.channels.filter(({ state }) => state !== "kept");
  if (!placed.length && !bad.length) return null;
  const unchecked = recording.badChannels === "not checked";
  return card(
    "channels",
    "Channels",
    bad.length
      ? ""
      : unchecked
        ? "This recipe does not look for bad channels."
        : "No channel was found bad.",
    placed.length > 0 && drawElectrodes(placed),
    bad.length > 0 &&
      table(
        ["Channel", "Now", "Why it is bad"],
        bad.map(({ label, state, reason }) => [
          label,
          html("span", { class: "legend" }, html("i", { class: state }), state),
          reason,
        ]),
      ),
  );
}

/** @returns {Child} */
function timelineCard() {
  const { lanes, seconds } = recording;
  if (!lanes.length || !seconds) return null;
  /** @type {[string, string][]} */
  const kinds = [
    ["bad", "bad segments, marked but not cut"],
    ["repair", "repairs, by step"],
    ["gap", "gaps in the recording"],
    ["event", "events"],
  ];
  const used = kinds.filter(([kind]) => lanes.some((lane) => lane.kind === kind));
  return card("timeline", "Timeline", "", drawTimeline(lanes, seconds), legend(...used));
}

/**
 * @param {[string, import("./components.js").Decomposition]} entry
 * @returns {Child}
 */
function componentsCard([name, decomposition]) {
  const { components } = decomposition;
  if (!components.length) return null;
  const cards = drawComponents(decomposition);
  const removed = cards.filter((_, i) => components[i].rejected);
  const ordered = [...removed, ...cards.filter((_, i) => !components[i].rejected)];
  const open = Math.max(6, 3 * Math.ceil(removed.length / 3));
  const rest = ordered.slice(open);
  return card(
    `components-${name}`,
    name.replace(/^(ica|eog)/, (step) => DECOMPOSITION_TITLES[step]).replace(/-(\d+)$/, " ($1)"),
    `${removed.length} of ${cards.length} removed. Each shows its scalp map, its spectrum in dB and the seconds around its largest excursion.`,
    html("div", { class: "components" }, ...ordered.slice(0, open)),
    rest.length > 0 &&
      html(
        "details",
        {},
        html("summary", {}, `${rest.length} more, all kept`),
        html("div", { class: "components" }, ...rest),
      ),
  );
}

/** @returns {Child} */
function metricsCard() {
  const { metrics } = recording;
  if (!metrics.length) return null;
  /** @type {(value: number, unit: string) => string} */
  const measure = (value, unit) =>
    unit === "share"
      ? percent(value)
      : `${figure(value)} ${unit === "count" ? "" : unitName(unit)}`;
  const rows = metrics.map(({ name, unit, count, mean, low, high }) => [
    name,
    measure(mean, unit),
    count > 1 && `mean of ${count}, from ${measure(low, unit)} to ${measure(high, unit)}`,
  ]);
  return card("metrics", "Metrics", "", table(["Metric", "Value", ""], rows));
}

/** @returns {Child} */
function picturesCard() {
  const links = recording.pictures.map(({ link, caption: words }) => {
    const picture = html("img", { src: link, alt: "" });
    picture.addEventListener("error", () => picture.remove());
    return html("a", { href: link }, picture, words);
  });
  const lead = "A few of the pictures in the Spectrograms folder.";
  return (
    links.length > 0 &&
    card("pictures", "Spectrograms", lead, html("div", { class: "gallery" }, ...links))
  );
}

/**
 * @param {Step} step
 * @returns {HTMLElement}
 */
function stepItem({ number, name, options, lines, more }) {
  const settings = Object.entries(options)
    .filter(([, value]) => value !== null)
    .map(
      ([option, value]) =>
        `${option}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
    );
  return html(
    "li",
    {},
    html("h3", {}, html("span", { class: "muted" }, number ? String(number) : ""), name),
    html(
      "div",
      {},
      ...lines.map(({ level, message }) => html("p", { class: level }, message)),
      more > 0 && html("p", { class: "muted" }, `And ${more} more in audit.jsonl.`),
      settings.length > 0 && html("p", { class: "settings" }, settings.join(" · ")),
    ),
  );
}

const curves = [
  { label: "Raw", style: "raw", spectrum: raw?.spectrum },
  { label: "Processed", style: "processed", spectrum: processed?.spectrum },
].flatMap(({ spectrum, ...look }) => (spectrum ? [{ ...look, spectrum }] : []));
const spectraHolder = html("div");
const spectraLead =
  "The median of the channels drawn above and their middle half, over all excerpts. Drag to zoom; double-click to go back.";

document
  .getElementById("report")
  ?.append(
    html(
      "div",
      {},
      facts(),
      tracesCard(),
      html(
        "div",
        { class: "columns" },
        curves.length > 0 && card("spectra", "Spectrum", spectraLead, spectraHolder),
        channelsCard(),
      ),
      timelineCard(),
      removalsCard(),
      ...Object.entries(decompositions).map(componentsCard),
      metricsCard(),
      picturesCard(),
      card(
        "steps",
        "What each step did",
        "",
        html("ol", { class: "steps" }, ...recording.steps.map(stepItem)),
      ),
    ),
  );
if (curves.length) drawSpectra(spectraHolder, curves);
addEventListener("beforeprint", () =>
  document.querySelectorAll("details").forEach((part) => (part.open = true)),
);
