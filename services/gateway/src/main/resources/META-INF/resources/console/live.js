// A tile for each running feed.
/* global uPlot */
import { colour, html, legend } from "../eegflow/dom.js";
import { clock, figure, percent, roundUp, unitName } from "../eegflow/format.js";
import { drawTraces } from "../eegflow/traces.js";
import { call, follow, paced } from "./api.js";
import { counted, empty, problem } from "./parts.js";

/** @typedef {{onset: number, duration: number, traces: {label: string, unit: string, values: (number | null)[]}[]}} Interval */
/** @typedef {{metric: string, unit: string, seconds: number, channels: string[], values: (number | null)[]}} Latest */
/** @typedef {{id: string, metrics: Latest[], traces: Interval[]}} Update */
/** @typedef {{element: HTMLElement, take: (update: Update) => void, tick: () => void, close: () => void}} Tile */

const SHOWN_SECONDS = 10;
const HISTORY_POINTS = 120;
const SILENT_MILLISECONDS = 5000;
/** @type {[metric: string, limit: number, words: string][]} */
const FAULTS = [
  ["mains-share", 0.2, "Mains hum"],
  ["flat-share", 0.2, "Flat"],
  ["peak-to-peak", 200, "Over 200 µV"],
];
const BAND_COLOURS = ["aside", "processed", "good", "interpolated", "poor", "raw"];

/** @type {(values: (number | null)[]) => number} */
function mean(values) {
  const known = /** @type {number[]} */ (values.filter(Number.isFinite));
  return known.reduce((a, b) => a + b, 0) / known.length;
}

/** The traces come unfiltered, so each loses the mean of its neighbours. @type {(values: number[], reach: number) => number[]} */
const withoutDrift = (values, reach) =>
  values.map((value, t) => value - mean(values.slice(Math.max(0, t - reach), t + reach + 1)));

/** @type {(intervals: Interval[]) => SVGElement} in the order of time */
function traces(intervals) {
  const last = intervals[intervals.length - 1];
  const rate = last.traces[0].values.length / last.duration;
  const duration = Math.max(SHOWN_SECONDS, last.duration);
  const onset = Math.max(0, last.onset + last.duration - duration);
  const lanes = last.traces.map(({ label, unit }, row) => {
    const values = Array(Math.round(duration * rate)).fill(NaN);
    for (const interval of intervals) {
      const first = Math.round((interval.onset - onset) * rate);
      interval.traces[row].values.forEach(
        (value, t) => first + t >= 0 && (values[first + t] = value ?? NaN),
      );
    }
    return {
      label,
      unit,
      values: withoutDrift(values, Math.ceil(2 * rate)),
      style: "raw",
      note: "",
    };
  });
  const sizes = lanes
    .flatMap(({ values }) => values.filter(Number.isFinite).map(Math.abs))
    .sort((a, b) => a - b);
  const spacing = roundUp(Math.max(50, 8 * sizes[sizes.length >> 1] || 0));
  return drawTraces(
    lanes,
    { onset, duration, unit: "Time (s)", bad: [] },
    spacing,
    lanes[0].unit,
    0.7,
  );
}

/** @type {(quality: Latest) => HTMLElement[]} */
const qualityChips = ({ channels, values }) =>
  channels.map((label, i) => {
    const score = values[i] ?? 0;
    const [tone, mark] =
      score >= 0.8 ? ["good", ""] : score >= 0.5 ? ["check", " ?"] : ["poor", " !"];
    return html(
      "span",
      { class: `badge ${tone}`, title: `quality ${percent(score)}` },
      label + mark,
    );
  });

/** What lowers the quality, and on how many channels. @type {(metrics: Latest[]) => string} */
const faults = (metrics) =>
  FAULTS.map(([name, limit, words]) => {
    const count = metrics
      .find(({ metric }) => metric === name)
      ?.values.filter((value) => Number(value) > limit).length;
    return count ? `${words} on ${counted(count, "channel")}` : "";
  })
    .filter(Boolean)
    .join(" · ");

/** @type {(holder: HTMLElement, bands: Latest[]) => any} a uPlot */
function bandPlot(holder, bands) {
  const line = { stroke: colour("line"), width: 1 };
  const axis = {
    stroke: colour("muted"),
    font: `11px ${colour("font")}`,
    grid: line,
    ticks: { show: false },
  };
  /** @type {(name: (tick: number) => string) => (plot: unknown, ticks: (number | null)[]) => string[]} */
  const named = (name) => (_, ticks) => ticks.map((tick) => (tick === null ? "" : name(tick)));
  const options = {
    width: holder.clientWidth,
    height: 190,
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false }, y: { distr: 3 } },
    axes: [
      { ...axis, size: 24, incrs: [1, 5, 10, 30, 60, 300, 3600], values: named(clock) },
      { ...axis, size: 44, grid: { show: false }, values: named(figure) },
    ],
    series: [
      {},
      ...bands.map((_, i) => ({
        stroke: colour(BAND_COLOURS[i]),
        width: 1.5,
        points: { show: false },
      })),
    ],
  };
  return new uPlot(options, [[], ...bands.map(() => [])], holder);
}

/** @type {(job: import("./api.js").Job) => Tile} */
function tile(job) {
  const status = html("span", { class: "badge" }, "waiting for samples");
  const signal = html(
    "div",
    { class: "plot" },
    empty("No traces yet. They need signal-quality's trace-rate, as in the live recipe."),
  );
  const [power, powerKeys, chips] = [
    html("div"),
    html("div", { class: "bands" }),
    html("div", { class: "chips" }),
  ];
  const [powerTitle, why] = [html("h3", {}, "Band power"), html("p", { class: "muted" })];
  const element = html(
    "section",
    { class: "card tile" },
    html(
      "header",
      { class: "heading" },
      html("h2", {}, html("a", { href: `#/jobs/${job.id}` }, job.name)),
      status,
    ),
    html(
      "div",
      { class: "pair" },
      signal,
      html(
        "div",
        { class: "stack" },
        powerTitle,
        power,
        powerKeys,
        html("h3", {}, "Signal quality"),
        chips,
        why,
      ),
    ),
  );
  /** @type {Interval[]} */
  let intervals = [];
  /** @type {(number | null)[][]} the time, then each band */
  let history = [];
  /** @type {any} */
  let plot = null;
  let [heard, seconds] = [0, 0];

  /** @type {(bands: Latest[]) => void} */
  const drawBands = (bands) => {
    if (plot?.series.length !== bands.length + 1) {
      plot?.destroy();
      [plot, history] = [bandPlot(power, bands), []];
    }
    const means = bands.map(({ values }) => mean(values));
    history = [
      ...history.filter(([time]) => Number(time) < bands[0].seconds),
      [bands[0].seconds, ...means.map((one) => (one > 0 ? one : null))],
    ].slice(-HISTORY_POINTS);
    plot.setSize({ width: power.clientWidth, height: plot.height });
    plot.setData(history[0].map((_, column) => history.map((row) => row[column])));
    powerTitle.textContent = `Band power, mean of the channels (${unitName(bands[0].unit)})`;
    powerKeys.replaceChildren(
      legend(
        ...bands.map(
          ({ metric }, i) =>
            /** @type {[string, string]} */ ([
              `band-${BAND_COLOURS[i]}`,
              `${metric} ${figure(means[i] || 0)}`,
            ]),
        ),
      ),
    );
  };
  const tick = () => {
    if (!heard) return;
    const silent = Date.now() - heard > SILENT_MILLISECONDS;
    status.className = `badge ${silent ? "check" : "good"}`;
    status.textContent = silent
      ? `silent for ${clock((Date.now() - heard) / 1000)}`
      : `live · ${clock(seconds)}`;
  };
  /** @type {(update: Update) => void} */
  const take = (update) => {
    heard = Date.now();
    seconds = Math.max(seconds, ...update.metrics.map((one) => one.seconds));
    if (update.traces.length) {
      const end = update.traces[update.traces.length - 1].onset;
      intervals = [
        ...intervals.filter(
          ({ onset }) => onset < update.traces[0].onset && onset > end - SHOWN_SECONDS,
        ),
        ...update.traces,
      ];
      signal.replaceChildren(traces(intervals));
    }
    const bands = update.metrics
      .filter(({ unit }) => unit.endsWith("^2"))
      .slice(0, BAND_COLOURS.length);
    if (bands.length) drawBands(bands);
    const quality = update.metrics.find(({ metric }) => metric === "quality");
    if (quality) chips.replaceChildren(...qualityChips(quality));
    why.textContent = faults(update.metrics);
    tick();
  };
  return { element, take, tick, close: () => plot?.destroy() };
}

/** @type {(visit: import("./api.js").Visit) => Promise<void>} */
export async function showLive({ view, signal }) {
  /** @type {Map<string, Tile>} */
  const tiles = new Map();
  const [board, notice] = [html("div"), html("div")];
  const none = html(
    "section",
    { class: "card" },
    empty(
      "No feed is running. To play a file as one: ",
      html("code", {}, "eegflow feed night.edf"),
    ),
  );
  const load = async () => {
    /** @type {import("./api.js").Job[]} */
    const feeds = (await call("/jobs?state=running")).filter(
      (/** @type {{live: boolean}} */ job) => job.live,
    );
    for (const [id, one] of tiles) {
      if (!feeds.some((job) => job.id === id)) {
        one.close();
        tiles.delete(id);
      }
    }
    feeds.filter((job) => !tiles.has(job.id)).forEach((job) => tiles.set(job.id, tile(job)));
    board.replaceChildren(
      ...(tiles.size ? [...tiles.values()].map(({ element }) => element) : [none]),
    );
    notice.replaceChildren();
  };
  const refresh = paced(() => load().catch((error) => notice.replaceChildren(problem(error))));
  await load();
  view.replaceChildren(html("h1", {}, "Live"), notice, board);
  follow("/events", signal, { open: refresh, job: (job) => job.live && refresh() });
  follow("/live", signal, { feed: (update) => tiles.get(update.id)?.take(update) });
  const timer = setInterval(
    () => (signal.aborted ? clearInterval(timer) : tiles.forEach((one) => one.tick())),
    1000,
  );
  signal.addEventListener("abort", () => tiles.forEach((one) => one.close()));
}
