// Stacked traces, a lane for each channel.
import { caption, curve, drawing, rule, svg } from "./dom.js";
import { figure, multiples, roundUp, shortened, unitName } from "./format.js";

/** @typedef {{knee: number, step: number, codes: string}} PackedTrace */
/** @typedef {{label: string, unit: string, values: number[], style: string, note: string}} Trace */
/** @typedef {{onset: number, duration: number, unit: string, bad: number[][]}} Stretch bad parts are in shares of it */

/**
 * The values about their median, NaN where missing. Outline.pack in the pipeline is the other half.
 * @param {PackedTrace} packed
 * @returns {number[]}
 */
export function unpack({ knee, step, codes }) {
  return Array.from(atob(codes), (letter) => {
    const code = (letter.charCodeAt(0) << 24) >> 24;
    return code === -128 ? NaN : knee * Math.sinh(code * step);
  });
}

/**
 * The distance between lanes at which ordinary activity just fills them.
 * @param {PackedTrace[]} traces
 * @returns {number}
 */
export function laneSpacing(traces) {
  const knees = traces.filter((trace) => trace.step > 0).map((trace) => trace.knee);
  knees.sort((a, b) => a - b);
  return knees.length ? roundUp(5 * knees[knees.length >> 1]) : 100;
}

/**
 * Traces in another unit than the first are each scaled to their own lane.
 * @param {Trace[]} traces
 * @param {Stretch} stretch
 * @param {number} spacing the value that one lane's height stands for
 * @param {string} unit
 * @param {number} [aspect] the height over the width to aim for; by default the lanes are roomy
 * @returns {SVGElement}
 */
export function drawTraces(traces, stretch, spacing, unit, aspect = undefined) {
  const [left, width] = [58, 474];
  const wanted = aspect
    ? Math.max(11, (aspect * (left + width) - 74) / (traces.length + 1))
    : Math.max(24, 260 / traces.length);
  const lane = Math.min(64, wanted);
  // Blinks rise from the first lanes, and need room above them.
  const top = 36;
  const bottom = top + lane * (traces.length + 1);
  const plot = drawing(left + width + 12, bottom + 38, "Traces");
  const { onset, duration } = stretch;
  for (const time of multiples(onset, onset + duration, roundUp(duration / 7))) {
    const x = left + ((time - onset) / duration) * width;
    plot.append(rule(x, 0, x, bottom, "grid"), caption(x, bottom + 14, "middle", String(time)));
  }
  const shades = stretch.bad.map(
    ([from, to]) => `M${left + from * width} 0V${bottom}H${left + to * width}V0z`,
  );
  plot.append(svg("path", { d: shades.join(""), class: "shade" }));
  traces.forEach((trace, row) => {
    const middle = top + lane * (row + 1);
    const own = trace.unit !== unit;
    const range = own ? 2 * Math.max(1e-30, ...trace.values.map((v) => Math.abs(v) || 0)) : spacing;
    const ys = trace.values.map((v) => middle - Math.max(-4, Math.min(4, v / range)) * lane);
    const label = caption(left - 6, middle + 4, "end", shortened(trace.label, 8), trace.style);
    label.append(svg("title", {}, `${trace.label} ${trace.note}${own ? " (own scale)" : ""}`));
    plot.append(
      label,
      curve(
        ys.map((y) => Math.max(0, Math.min(bottom, y))),
        left,
        width,
        trace.style,
      ),
    );
  });
  const end = left + width + 6;
  plot.append(
    caption(left + width / 2, bottom + 32, "middle", stretch.unit),
    rule(end, bottom - lane, end, bottom, "scale"),
    caption(end, bottom + 32, "end", `bar: ${figure(spacing)} ${unitName(unit)}`),
  );
  return plot;
}
