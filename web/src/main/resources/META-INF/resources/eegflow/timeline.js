// Bad segments, gaps and events along a recording.
import { caption, drawing, rule, svg } from "./dom.js";
import { clock, lasting, multiples, roundUp, shortened } from "./format.js";

/** @typedef {{kind: string, label: string, count: number, seconds: number, spans: number[][]}} Lane */

const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

/**
 * @param {Lane[]} lanes
 * @param {number} seconds
 * @returns {SVGElement}
 */
export function drawTimeline(lanes, seconds) {
  const [left, width, height] = [170, 800, 24];
  const bottom = height * lanes.length;
  const xOf = (/** @type {number} */ time) => left + (time / seconds) * width;
  const plot = drawing(left + width + 130, bottom + 22, "Timeline");
  const step = TICK_SECONDS.find((s) => seconds / s <= 10) ?? 3600 * roundUp(seconds / 36000);
  for (const time of multiples(0, seconds, step)) {
    const x = xOf(time);
    plot.append(rule(x, 0, x, bottom, "grid"), caption(x, bottom + 16, "middle", clock(time)));
  }
  lanes.forEach((lane, row) => {
    const y = row * height + 4;
    const label = caption(left - 10, y + 12, "end", shortened(lane.label, 26), "strong");
    label.append(svg("title", {}, lane.label));
    const marks = lane.spans.map(
      ([from, to]) =>
        `M${xOf(from).toFixed(1)} ${y}v16h${Math.max(1.2, xOf(to) - xOf(from)).toFixed(1)}v-16z`,
    );
    const total = lane.kind === "event" ? "" : ` · ${lasting(lane.seconds)}`;
    plot.append(
      label,
      svg("rect", { x: left, y, width, height: 16, class: "track" }),
      svg("path", { d: marks.join(""), class: `mark ${lane.kind}` }),
      caption(left + width + 10, y + 12, "start", `${lane.count}×${total}`),
    );
  });
  return plot;
}
