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

/**
 * Prepares scalp maps for one montage. Colours come from inverse-distance weighting, softened over
 * about the spacing of the electrodes, and run from blue through white at zero to red.
 * @param {Site[]} sites
 * @returns {?(values: number[]) => SVGElement} null if too few have a position
 */
export function scalpMapper(sites) {
  const rows = sites.flatMap((site, row) => (site.position ? [row] : []));
  if (rows.length < 4) return null;
  const places = rows.map((row) => project(sites[row].position ?? []));
  const [cells, reach] = [48, reachOf(places)];
  const softness = (2.5 * reach ** 2) / rows.length;
  const weights = Array.from({ length: cells * cells }, (_, cell) => {
    const [x, y] = [cell % cells, Math.floor(cell / cells)].map(
      (i) => ((2 * i + 1) / cells - 1) * reach,
    );
    const near = places.map(([px, py]) => ((x - px) ** 2 + (y - py) ** 2 + softness) ** -4);
    const sum = near.reduce((a, b) => a + b);
    return near.map((weight) => weight / sum);
  });
  const radius = Math.min(48 / reach, 43);
  const [corner, side] = [50 - radius * reach, 2 * radius * reach];
  return (values) => {
    const field = weights.map((near) =>
      near.reduce((sum, weight, i) => sum + weight * values[rows[i]], 0),
    );
    const peak = Math.max(...field.map(Math.abs)) || 1;
    const image = new ImageData(cells, cells);
    field.forEach((value, cell) => {
      const full = value > 0 ? [186, 42, 44] : [33, 102, 172];
      image.data.set(
        [...full.map((c) => 250 + ((c - 250) * Math.abs(value)) / peak), 255],
        4 * cell,
      );
    });
    const canvas = Object.assign(document.createElement("canvas"), { width: cells, height: cells });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    const box = { x: corner, y: corner, width: side, height: side };
    return drawing(
      100,
      100,
      "Scalp map",
      svg("image", { ...box, class: "scalp", href: canvas.toDataURL() }),
      headOutline(50, radius),
    );
  };
}
