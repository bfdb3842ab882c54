// The head from above, nose up: electrodes, and scalp maps.
import { caption, drawing, svg } from "./dom.js";
import { shortened } from "./format.js";

/** @typedef {{label: string, position: ?number[]}} Site x right, y nose, z up */
/** @typedef {Site & {type: string, state: string, reason: string}} Electrode */

/**
 * Azimuthal equidistant projection, with the head's equator at radius 1.
 * @param {number[]} position
 * @returns {number[]} right and down
 */
function project([x, y, z]) {
  const flat = Math.hypot(x, y);
  const scale = flat ? Math.atan2(flat, z) / (Math.PI / 2) / flat : 0;
  return [x * scale, -y * scale];
}

/** @type {(places: number[][]) => number} */
const reachOf = (places) => Math.max(1, ...places.map(([x, y]) => Math.hypot(x, y)));

/** @type {(centre: number, radius: number) => SVGElement} */
const headOutline = (centre, radius) =>
  svg("path", {
    class: "outline",
    transform: `translate(${centre} ${centre}) scale(${radius})`,
    d: "M-1 0A1 1 0 1 0 1 0A1 1 0 1 0-1 0M-.14-.99L0-1.14L.14-.99M-.99-.16C-1.12-.2-1.12.2-.99.16M.99-.16C1.12-.2 1.12.2.99.16",
  });

/**
 * @param {Electrode[]} electrodes all with a position
 * @returns {SVGElement}
 */
export function drawElectrodes(electrodes) {
  const places = electrodes.map((electrode) => project(electrode.position ?? []));
  const radius = 158 / Math.max(1.08, reachOf(places));
  const few = electrodes.length <= 40;
  const head = drawing(360, 360, "Electrodes on the head", headOutline(180, radius));
  electrodes.forEach(({ label, state, reason }, i) => {
    const [cx, cy] = places[i].map((value) => 180 + value * radius);
    const r = (few ? 5 : 3.5) + (state === "kept" ? 0 : 2);
    head.append(
      svg("circle", { cx, cy, r, class: `dot ${state}` }, svg("title", {}, `${label} ${reason}`)),
    );
    if (few || state !== "kept") {
      head.append(caption(cx, cy + r + 11, "middle", shortened(label, 8), `halo ${state}`));
    }
  });
  return head;
}

/** The points along each side of a scalp map's grid. */
const MAP_POINTS = 64;

/** Contours, in shares of the largest value. One at zero would wander through a focal map's noise. */
const MAP_LEVELS = [-0.8, -0.6, -0.4, -0.2, 0.2, 0.4, 0.6, 0.8];

/** A map fades between these angles from the nearest electrode, in radians: there it is a guess. */
const [MAP_SURE, MAP_UNKNOWN] = [1.05, 1.4];

/**
 * The place on the unit sphere that `project` puts at a point.
 * @param {number[]} point
 * @returns {number[]}
 */
function unproject([right, down]) {
  const flat = Math.hypot(right, down);
  const scale = flat ? Math.sin((flat * Math.PI) / 2) / flat : 0;
  return [right * scale, -down * scale, Math.cos((flat * Math.PI) / 2)];
}

/** @type {(a: number[], b: number[]) => number} */
const dotProduct = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/**
 * The thin-plate kernel r² ln r of the chord between two places. Its Legendre terms from the second
 * on are positive; the added ones make the first two so, and any cap then has one solution, even a
 * row or a ring of electrodes.
 * @param {number} cosine
 * @returns {number}
 */
const splineKernel = (cosine) =>
  (cosine < 1 ? (1 - cosine) * Math.log(2 - 2 * cosine) : 0) + 3 * cosine + 10;

/**
 * Inverts a positive definite matrix in place, by Gauss-Jordan elimination.
 * @param {number[][]} matrix
 * @returns {number[][]}
 */
function invert(matrix) {
  matrix.forEach((pivotRow, k) => {
    const pivot = pivotRow[k];
    pivotRow[k] = 1;
    pivotRow.forEach((value, j) => (pivotRow[j] = value / pivot));
    for (const row of matrix.filter((other) => other !== pivotRow)) {
      const factor = row[k];
      row[k] = 0;
      pivotRow.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  return matrix;
}

/**
 * The path of the contours, by marching squares. It ends where the field is NaN.
 * @param {number[]} field row by row
 * @param {number[][]} points where each value is drawn
 * @returns {string}
 */
function contours(field, points) {
  let path = "";
  for (let first = 0; first < field.length - MAP_POINTS; first++) {
    const ring = [first, first + 1, first + MAP_POINTS + 1, first + MAP_POINTS];
    if ((first + 1) % MAP_POINTS === 0 || ring.some((i) => Number.isNaN(field[i]))) continue;
    for (const level of MAP_LEVELS) {
      let crossings = 0;
      ring.forEach((from, side) => {
        const to = ring[(side + 1) % 4];
        if (field[from] < level === field[to] < level) return;
        const share = (level - field[from]) / (field[to] - field[from]);
        const at = points[from].map((start, axis) => start + share * (points[to][axis] - start));
        path += `${crossings++ % 2 ? "L" : "M"}${at[0].toFixed(2)} ${at[1].toFixed(2)}`;
      });
    }
  }
  return path;
}

/**
 * Prepares scalp maps for one montage: a thin-plate spline on the sphere through the electrodes'
 * values, with contours. Colours run from blue through white at zero to red.
 * @param {Site[]} sites
 * @returns {?(values: number[]) => SVGElement} null if too few have a position
 */
export function scalpMapper(sites) {
  const rows = sites.flatMap((site, row) => (site.position ? [row] : []));
  if (rows.length < 4) return null;
  const places = rows.map((row) => project(sites[row].position ?? []));
  const [cells, reach] = [MAP_POINTS, reachOf(places)];
  const grid = Array.from({ length: cells * cells }, (_, cell) =>
    [cell % cells, Math.floor(cell / cells)].map((i) => ((2 * i + 1) / cells - 1) * reach),
  );
  const electrodes = places.map(unproject);
  const cosinesAt = (/** @type {number[]} */ point) => {
    const place = unproject(point);
    return electrodes.map((electrode) => dotProduct(place, electrode));
  };
  // A trace of smoothing lets two electrodes share a place.
  const inverse = invert(
    places.map((place, i) =>
      cosinesAt(place).map((cosine, j) => splineKernel(cosine) + (i === j ? 1e-4 : 0)),
    ),
  );
  const cosines = grid.map(cosinesAt);
  const kernels = cosines.map((row) => row.map(splineKernel));
  const opacities = cosines.map(
    (row) => (MAP_UNKNOWN - Math.acos(Math.min(1, Math.max(...row)))) / (MAP_UNKNOWN - MAP_SURE),
  );
  const lined = grid.map(
    ([x, y], cell) => opacities[cell] > 0.5 && Math.hypot(x, y) < reach * (1 + 1 / cells / 2),
  );
  const radius = Math.min(48 / reach, 43);
  const [corner, side] = [50 - radius * reach, 2 * radius * reach];
  const onPage = (/** @type {number[]} */ point) => point.map((value) => 50 + value * radius);
  const points = grid.map(onPage);
  const dots = places.map((place) => `M${onPage(place).map((value) => value.toFixed(1))}h0`);
  return (values) => {
    const peak = Math.max(...rows.map((row) => Math.abs(values[row]))) || 1;
    const shares = rows.map((row) => values[row] / peak);
    const weights = inverse.map((row) => dotProduct(row, shares));
    const field = kernels.map((row) => dotProduct(row, weights));
    const image = new ImageData(cells, cells);
    field.forEach((value, cell) => {
      const full = value > 0 ? [186, 42, 44] : [33, 102, 172];
      const depth = Math.min(1, Math.abs(value));
      image.data.set(
        [...full.map((c) => 250 + (c - 250) * depth), 255 * opacities[cell]],
        4 * cell,
      );
    });
    const canvas = Object.assign(document.createElement("canvas"), { width: cells, height: cells });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    const box = { x: corner, y: corner, width: side, height: side };
    const known = field.map((value, cell) => (lined[cell] ? value : NaN));
    return drawing(
      100,
      100,
      "Scalp map",
      svg("image", { ...box, class: "scalp", href: canvas.toDataURL() }),
      svg("path", { class: "contour", d: contours(known, points) }),
      svg("path", {
        class: "sites",
        d: dots.join(""),
        "stroke-width": rows.length > 40 ? 0.8 : 1.4,
      }),
      headOutline(50, radius),
    );
  };
}
