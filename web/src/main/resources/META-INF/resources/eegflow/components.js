// A card for each component of a decomposition, in the layout of components.json (docs/ica.md).
import { caption, curve, drawing, html, rule } from "./dom.js";
import { figure, multiples, percent, roundUp } from "./format.js";
import { scalpMapper } from "./head.js";

/**
 * @typedef {object} Component
 * @property {number} number
 * @property {string} label
 * @property {Record<string, number>} [scores]
 * @property {string[]} reasons
 * @property {boolean} rejected
 * @property {number} varianceShare
 * @property {number[]} map
 * @property {number[]} spectrum
 * @property {{onset: number, rate: number, values: number[]}} timeCourse
 */

/**
 * @typedef {object} Decomposition
 * @property {string} classifier
 * @property {import("./head.js").Site[]} channels
 * @property {number[]} frequencies
 * @property {Component[]} components
 */

/**
 * A small plot that fills its height, with ticks along the bottom only.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 * @param {string} unit
 * @param {number[]} size
 * @returns {SVGElement}
 */
function sparkline(values, from, to, unit, [width, height]) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const bottom = height - 15;
  const plot = drawing(width, height, unit === "Hz" ? "Spectrum" : "Time course");
  for (const tick of to > from ? multiples(from, to, roundUp((to - from) / 6)) : []) {
    const x = ((tick - from) / (to - from)) * width;
    plot.append(rule(x, 0, x, bottom, "grid"));
    if (x > 10 && x < width - 28)
      plot.append(caption(x, height - 3, "middle", String(tick), "small"));
  }
  const ys = values.map((value) => 2 + ((high - value) / (high - low || 1)) * (bottom - 4));
  plot.append(curve(ys, 0, width, "component"), caption(width, height - 3, "end", unit, "small"));
  return plot;
}

/**
 * Stands in for a map where there are no positions.
 * @type {(map: number[], channels: {label: string}[]) => HTMLElement}
 */
const strongestChannels = (map, channels) =>
  html(
    "ul",
    { class: "plain weights" },
    ...map
      .map((weight, row) => ({ weight, label: channels[row].label }))
      .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
      .slice(0, 4)
      .map(({ weight, label }) => html("li", {}, `${label}: ${figure(weight)}`)),
  );

/**
 * @param {Decomposition} decomposition
 * @returns {HTMLElement[]} in the order of the components
 */
export function drawComponents({ channels, frequencies, components }) {
  const mapper = scalpMapper(channels);
  return components.map((component) => {
    const { label, rejected, timeCourse } = component;
    const score = component.scores?.[label];
    const end = timeCourse.onset + timeCourse.values.length / timeCourse.rate;
    return html(
      "article",
      { class: rejected ? "component removed" : "component" },
      html(
        "header",
        {},
        html("b", {}, `${component.number} · ${label.replaceAll("-", " ")}`),
        html(
          "span",
          { class: "muted" },
          score === undefined ? "" : `score ${score.toFixed(2)} · `,
          `${percent(component.varianceShare)} of variance`,
        ),
        html("span", { class: rejected ? "badge poor" : "badge" }, rejected ? "removed" : "kept"),
      ),
      html(
        "div",
        { class: "views" },
        mapper ? mapper(component.map) : strongestChannels(component.map, channels),
        sparkline(
          component.spectrum,
          frequencies[0],
          frequencies[frequencies.length - 1],
          "Hz",
          [210, 100],
        ),
      ),
      sparkline(timeCourse.values, timeCourse.onset, end, "s", [320, 58]),
      html(
        "ul",
        { class: "reasons why" },
        ...component.reasons.map((reason) => html("li", {}, reason)),
      ),
    );
  });
}
