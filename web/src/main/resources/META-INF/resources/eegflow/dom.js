// Builds elements. Strings only ever become text nodes, so no label can turn into markup.

/** @typedef {Node | string | null | false} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(width: number, height: number, label: string, ...children: Child[]) => SVGElement} */
export const drawing = (width, height, label, ...children) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label }, ...children);

/** @type {(x: number, y: number, anchor: string, words: string, style?: string) => SVGElement} */
export const caption = (x, y, anchor, words, style = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: style }, words);

/** @type {(x1: number, y1: number, x2: number, y2: number, style: string) => SVGElement} */
export const rule = (x1, y1, x2, y2, style) => svg("line", { x1, y1, x2, y2, class: style });

/**
 * A line through evenly spaced points, broken where one is NaN.
 * @param {number[]} ys
 * @param {number} left
 * @param {number} width
 * @param {string} style
 * @returns {SVGElement}
 */
export function curve(ys, left, width, style) {
  const step = width / Math.max(1, ys.length - 1);
  const moves = ys.map((y, i) =>
    Number.isNaN(y)
      ? ""
      : `${i === 0 || Number.isNaN(ys[i - 1]) ? "M" : "L"}${(left + i * step).toFixed(1)} ${y.toFixed(1)}`,
  );
  return svg("path", { d: moves.join(""), class: `curve ${style}` });
}

/**
 * @param {string[]} titles
 * @param {Child[][]} rows
 * @returns {HTMLElement}
 */
export function table(titles, rows) {
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...titles.map((title) => html("th", {}, title)))),
    html(
      "tbody",
      {},
      ...rows.map((row) => html("tr", {}, ...row.map((cell) => html("td", {}, cell)))),
    ),
  );
}

/** @type {(...entries: [style: string, words: string][]) => HTMLElement} */
export const legend = (...entries) =>
  html(
    "p",
    { class: "legend" },
    ...entries.map(([style, words]) => html("span", {}, html("i", { class: style }), words)),
  );

/** A colour of the stylesheet, for a canvas. @type {(name: string) => string} */
export const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
