// Raw and processed traces side by side, at the same times and on the same scale.
import { html } from "./dom.js";
import { clock, figure, unitName } from "./format.js";
import { drawTraces, laneSpacing, unpack } from "./traces.js";

/**
 * @typedef {object} Preview
 * @property {?number} rate
 * @property {number} channelCount
 * @property {{label: string, type: string, unit: string}[]} channels
 * @property {Excerpt[]} excerpts
 * @property {?import("./spectra.js").Spectrum} spectrum
 */
/** @typedef {{kind: string, onset: number, duration: number, bad: number[][], traces: import("./traces.js").PackedTrace[]}} Excerpt */
/**
 * @typedef {object} Removal a place where a step took something out, from RemovalExcerpts
 * @property {string} step
 * @property {number} at the start of the second in which most was taken
 * @property {number} rms of the difference in that second, over all channels
 * @property {string} channel the one that lost most
 * @property {string} unit
 * @property {number} onset
 * @property {number} duration
 * @property {{label: string, before: import("./traces.js").PackedTrace, taken?: import("./traces.js").PackedTrace}[]} traces
 */

/** @type {Record<string, string>} */
const EXCERPT_TITLES = {
  frontal: "Most eye activity",
  disturbed: "Most disturbed",
  typical: "Typical",
};

/**
 * @param {Preview} raw with at least one excerpt
 * @param {Preview} processed
 * @param {import("./head.js").Electrode[]} electrodes
 * @returns {HTMLElement}
 */
export function drawComparison(raw, processed, electrodes) {
  const states = new Map(electrodes.map((electrode) => [electrode.label, electrode]));
  const { unit } =
    processed.channels.find((channel) => channel.type === "eeg") ?? processed.channels[0];
  /** @type {(preview: Preview) => number} */
  const fitting = ({ excerpts, channels }) =>
    laneSpacing((excerpts.at(-1)?.traces ?? []).filter((_, row) => channels[row].unit === unit));
  // The result sets the scale; a much larger raw signal may at most halve it.
  const spacing = Math.min(Math.max(fitting(processed), fitting(raw) / 2), 2 * fitting(processed));
  // A channel has the same lane on both sides, unless they have little in common, as in a montage.
  const added = processed.channels.filter(
    (one) => !raw.channels.some(({ label }) => label === one.label),
  );
  const union = [...raw.channels, ...added];
  const aligned = added.length <= processed.channels.length / 2;

  /** @type {(preview: Preview, title: string, style: string, shown: string, zoom: number) => HTMLElement} */
  const panel = (preview, title, style, shown, zoom) => {
    const excerpt = preview.excerpts.find(({ kind }) => kind === shown);
    const traces = (aligned ? union : preview.channels).map(({ label, type, unit: own }) => {
      const packed = excerpt?.traces[preview.channels.findIndex((one) => one.label === label)];
      const { state = "kept", reason = "" } = states.get(label) ?? {};
      const bad = state === "bad" || (state === "interpolated" && preview === raw);
      const look = bad
        ? "bad"
        : state === "interpolated"
          ? state
          : type === "eeg"
            ? style
            : "aside";
      return packed
        ? { label, unit: own, values: unpack(packed), style: look, note: reason }
        : { label, unit: own, values: [], style: "absent", note: "is not in this preview" };
    });
    const timeUnit = preview.rate ? "Time (s)" : "Sample";
    return html(
      "figure",
      {},
      html("figcaption", {}, title),
      excerpt
        ? drawTraces(traces, { ...excerpt, unit: timeUnit }, spacing / zoom, unit)
        : html("p", { class: "muted" }, "No excerpt of this signal starts at that time."),
    );
  };

  const kinds = raw.excerpts.map(({ kind }) => kind);
  return tabbedPair(
    kinds.map((kind) => EXCERPT_TITLES[kind]),
    (tab, zoom) => [
      panel(raw, "Raw", "raw", kinds[tab], zoom),
      panel(processed, "Processed", "processed", kinds[tab], zoom),
    ],
  );
}

/**
 * The signal that one step was given, beside what it took out.
 * @param {Removal[]} removals all of that step
 * @returns {HTMLElement}
 */
export function drawRemovals(removals) {
  const all = removals.flatMap(({ traces }) => traces);
  // Tighter than the comparison's scale, since a difference is mostly smaller than the signal.
  const spacing = laneSpacing(
    all.flatMap(({ before, taken }) => (taken ? [{ ...before, knee: 0.6 * before.knee }] : [])),
  );
  const draw = (/** @type {number} */ tab, /** @type {number} */ zoom) => {
    const { step, at, rms, channel, unit, onset, duration, traces } = removals[tab];
    const stretch = { onset, duration, unit: "Time (s)", bad: [] };
    /** @type {(side: "before" | "taken", style: string, title: string, note: string) => HTMLElement} */
    const panel = (side, style, title, note) => {
      // A lead of the eyes or the heart is on both sides as it was, and without a unit fits its lane.
      const lanes = traces.map((trace) => ({
        label: trace.label,
        unit: trace.taken ? unit : "",
        values: unpack(trace[side] ?? trace.before),
        style: trace.taken ? style : "aside",
        note: "",
      }));
      return html(
        "figure",
        {},
        html("figcaption", {}, title, html("span", { class: "muted" }, note)),
        drawTraces(lanes, stretch, spacing / zoom, unit, Math.min(0.85, 0.2 + lanes.length / 32)),
      );
    };
    const size = ` · ${figure(rms)} ${unitName(unit)} RMS at ${Math.round(at)} s, most in ${channel}`;
    return [
      panel("before", "raw", `Before ${step}`, ""),
      panel("taken", "taken", `Taken out by ${step}`, size),
    ];
  };
  return tabbedPair(
    removals.map(({ step, at }) => `${step} at ${clock(at)}`),
    draw,
  );
}

/**
 * Two panels under a tab for each title, with buttons that change their scale.
 * @param {string[]} titles
 * @param {(tab: number, zoom: number) => HTMLElement[]} draw
 * @returns {HTMLElement}
 */
function tabbedPair(titles, draw) {
  let [shown, factor] = [0, 1];
  const panels = html("div", { class: "pair" });
  /** @type {(words: string, change: () => void) => HTMLElement} */
  const button = (words, change) => {
    const element = html("button", { type: "button" }, words);
    element.addEventListener("click", () => {
      change();
      redraw();
    });
    return element;
  };
  const tabs = titles.map((title, i) => button(title, () => (shown = i)));
  const redraw = () => {
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", String(i === shown)));
    panels.replaceChildren(...draw(shown, factor));
  };
  redraw();
  const zoom = [button("Smaller", () => (factor /= 2)), button("Larger", () => (factor *= 2))];
  const controls = html(
    "div",
    { class: "controls" },
    html("div", { class: "tabs" }, ...tabs),
    html("div", { class: "zoom" }, ...zoom),
  );
  return html("div", {}, controls, panels);
}
