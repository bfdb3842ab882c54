// Raw and processed traces side by side, at the same times and on the same scale.
import { html } from "./dom.js";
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
  let spacing = Math.min(Math.max(fitting(processed), fitting(raw) / 2), 2 * fitting(processed));
  let shown = raw.excerpts[0].kind;
  // A channel has the same lane on both sides, unless they have little in common, as in a montage.
  const added = processed.channels.filter(
    (one) => !raw.channels.some(({ label }) => label === one.label),
  );
  const union = [...raw.channels, ...added];
  const aligned = added.length <= processed.channels.length / 2;

  /** @type {(preview: Preview, title: string, style: string) => HTMLElement} */
  const panel = (preview, title, style) => {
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
        ? drawTraces(traces, { ...excerpt, unit: timeUnit }, spacing, unit)
        : html("p", { class: "muted" }, "No excerpt of this signal starts at that time."),
    );
  };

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
  const tabs = raw.excerpts.map(({ kind }) => button(EXCERPT_TITLES[kind], () => (shown = kind)));
  const redraw = () => {
    tabs.forEach((tab, i) =>
      tab.setAttribute("aria-pressed", String(raw.excerpts[i].kind === shown)),
    );
    panels.replaceChildren(panel(raw, "Raw", "raw"), panel(processed, "Processed", "processed"));
  };
  redraw();
  const zoom = [button("Smaller", () => (spacing *= 2)), button("Larger", () => (spacing /= 2))];
  const controls = html(
    "div",
    { class: "controls" },
    html("div", { class: "tabs" }, ...tabs),
    html("div", { class: "zoom" }, ...zoom),
  );
  return html("div", {}, controls, panels);
}
