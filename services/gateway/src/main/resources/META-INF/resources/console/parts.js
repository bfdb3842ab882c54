// Pieces that several pages use.
import { html } from "../eegflow/dom.js";

/** @typedef {import("../eegflow/dom.js").Child} Child */
/** @typedef {import("./api.js").Job} Job */

/** @type {Record<string, string>} */
const TONES = { running: "busy", "awaiting-review": "check", done: "good", failed: "poor" };

/** @type {(state: string) => string} */
export const stateName = (state) => state.replace("-", " ");

/** @type {(job: Job) => HTMLElement} */
export const stateBadge = ({ state }) =>
  html("span", { class: `badge state ${TONES[state] ?? ""}` }, stateName(state));

/** @type {(job: Job) => boolean} */
export const isUnderWay = ({ state }) => state === "queued" || state === "running";

/** @type {(id: string, title: string, ...children: Child[]) => HTMLElement} */
export const card = (id, title, ...children) =>
  html("section", { id, class: "card" }, title && html("h2", {}, title), ...children);

/** @type {(...children: Child[]) => HTMLElement} */
export const empty = (...children) => html("p", { class: "empty" }, ...children);

/** @type {(words: string) => string} */
export const sentence = (words) => words.charAt(0).toUpperCase() + words.slice(1);

/** @type {(error: Error) => HTMLElement} */
export const problem = (error) =>
  html("p", { class: "notice poor", role: "alert" }, sentence(error.message));

/** @type {(words: string, action: () => void, attributes?: Record<string, string>) => HTMLButtonElement} */
export function button(words, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, words);
  element.addEventListener("click", action);
  return /** @type {HTMLButtonElement} */ (element);
}

/** @type {(words: string, control: HTMLElement) => HTMLElement} */
export const field = (words, control) => html("label", {}, html("span", {}, words), control);

/** @type {(attributes: Record<string, string>) => HTMLInputElement} */
export const input = (attributes) => /** @type {HTMLInputElement} */ (html("input", attributes));

/** @type {(name: string, options: string[][]) => HTMLSelectElement} each option is a value and its words */
export const choice = (name, options) =>
  /** @type {HTMLSelectElement} */ (
    html(
      "select",
      { name },
      ...options.map(([value, words]) => html("option", { value }, words ?? value)),
    )
  );

/** @type {(iso: string, precision?: "short" | "medium") => HTMLElement} */
export function moment(iso, precision = "short") {
  const time = new Date(iso);
  const today = time.toDateString() === new Date().toDateString();
  const words = time.toLocaleString([], {
    dateStyle: today ? undefined : "medium",
    timeStyle: precision,
  });
  return html("time", { datetime: iso, title: iso }, words);
}

/** @type {(bytes: number) => string} */
export function size(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB"][power]}`;
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;

/** The services on a job's route, with those behind it filled. @type {(job: Job) => HTMLElement} */
export const stages = ({ route, stage, live }) =>
  html(
    "ol",
    { class: "stages" },
    ...route.map((service, i) =>
      html(
        "li",
        { class: i < stage || live ? "passed" : i === stage ? "here" : "", title: service },
        html("span", {}, service),
      ),
    ),
  );

/** @type {(job: Job) => string} */
export function whereabouts({ state, live, route, stage, progress }) {
  if (state === "queued") return "waiting for ingestion";
  return live ? "live" : route[stage] + (progress ? `, ${Math.round(100 * progress)} %` : "");
}

/**
 * Buttons for the pages of a list, or nothing if it fits on one.
 * @param {number} offset
 * @param {number} limit
 * @param {number} total
 * @param {(offset: number) => void} go
 * @returns {HTMLElement}
 */
export function pager(offset, limit, total, go) {
  if (total <= limit && !offset) return html("div");
  const [back, on] = [
    button("Previous", () => go(offset - limit)),
    button("Next", () => go(offset + limit)),
  ];
  [back.disabled, on.disabled] = [offset === 0, offset + limit >= total];
  const range = `${offset + 1}–${Math.min(total, offset + limit)} of ${total.toLocaleString()}`;
  return html("div", { class: "pager" }, html("span", { class: "muted" }, range), back, on);
}
