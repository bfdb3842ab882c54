// Power spectra, drawn by uPlot, which the page must have loaded as a global.
/* global uPlot */
import { colour } from "./dom.js";

/**
 * Quartiles over channels in dB, from one bin above 0 Hz.
 * @typedef {{binHz: number, low: Levels, median: Levels, high: Levels}} Spectrum
 * @typedef {(number | null)[]} Levels
 */

/**
 * Draws into an element of the page, and follows its width.
 * @param {HTMLElement} holder
 * @param {{label: string, style: string, spectrum: Spectrum}[]} curves
 * @returns {void}
 */
export function drawSpectra(holder, curves) {
  const data = uPlot.join(
    curves.map(({ spectrum: { binHz, low, median, high } }) => [
      median.map((_, i) => Number(((i + 1) * binHz).toFixed(2))),
      median,
      low,
      high,
    ]),
  );
  const levels = data.slice(1).flat().filter(Number.isFinite);
  const top = Math.max(...levels) + 3;
  // A stop band falls without end, and would squash the rest.
  const floor = Math.max(Math.min(...levels) - 3, top - 80);
  const font = `12px ${colour("font")}`;
  const line = { stroke: colour("line"), width: 1 };
  const axis = {
    stroke: colour("muted"),
    font,
    labelFont: font,
    labelSize: 20,
    grid: line,
    ticks: line,
  };
  const edge = { stroke: "transparent", class: "edge", spanGaps: true, points: { show: false } };
  /** @type {(unit: string) => (plot: unknown, value: ?number) => string} */
  const inUnit = (unit) => (_, value) => (value == null ? "" : `${value} ${unit}`);
  const plot = new uPlot(
    {
      width: holder.clientWidth,
      height: 340,
      cursor: { y: false, points: { show: false } },
      scales: { x: { time: false }, y: { range: [floor, top] } },
      axes: [
        { ...axis, label: "Frequency (Hz)", size: 32 },
        { ...axis, label: "Power (dB re 1 µV²/Hz)", size: 42 },
      ],
      series: [
        { label: " ", value: inUnit("Hz") },
        ...curves.flatMap(({ label, style }) => [
          {
            label,
            stroke: colour(style),
            width: 1.6,
            spanGaps: true,
            points: { show: false },
            value: inUnit("dB"),
          },
          { ...edge },
          { ...edge },
        ]),
      ],
      bands: curves.map(({ style }, i) => ({
        series: [3 * i + 3, 3 * i + 2],
        fill: `${colour(style)}24`,
      })),
    },
    data,
    holder,
  );
  new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: 340 })).observe(
    holder,
  );
}
