// A job's spectrograms: one electrode through time, or every electrode in one window.
import { html } from "../eegflow/dom.js";
import { call, fileAddress } from "./api.js";
import { button, card, choice, empty, field, pager, problem } from "./parts.js";

/** @typedef {{length: string, channels: string[], windows: number}} WindowLength */
/** @typedef {{path: string, length: string, channel: string, window: number}} Picture */

const PAGE_PICTURES = 36;

/** The last choices, which hold for the next job, and when a feed has new pictures. */
const remembered = new Map();

/** @type {(length: string) => number} */
const secondsOf = (length) =>
  parseFloat(length) *
  (length.endsWith("ms") ? 0.001 : length.endsWith("min") ? 60 : length.endsWith("h") ? 3600 : 1);

/**
 * Shows one picture large. The arrow keys go to its neighbours.
 * @param {string} id
 * @param {Picture[]} pictures
 * @param {number} first
 * @returns {HTMLDialogElement}
 */
function viewer(id, pictures, first) {
  const [title, image, save] = [
    html("h2"),
    html("img", { alt: "Spectrogram" }),
    html("a", { download: "" }, "Download"),
  ];
  let index = first;
  /** @type {(step: number) => void} */
  const move = (step) => {
    index = (index + step + pictures.length) % pictures.length;
    const { path, channel, length, window } = pictures[index];
    title.textContent = `${channel} · ${length} window ${window}`;
    image.setAttribute("src", fileAddress(id, path));
    save.setAttribute("href", fileAddress(id, path));
  };
  const buttons = [
    button("Previous", () => move(-1)),
    button("Next", () => move(1)),
    button("Close", () => dialog.close()),
  ];
  const dialog = /** @type {HTMLDialogElement} */ (
    html("dialog", {}, title, image, html("div", { class: "pager" }, save, ...buttons))
  );
  dialog.addEventListener("keydown", ({ key }) =>
    move(key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0),
  );
  dialog.addEventListener("close", () => dialog.remove());
  move(0);
  return dialog;
}

/**
 * @param {string} id
 * @param {WindowLength[]} found at least one
 * @returns {HTMLElement}
 */
export function gallery(id, found) {
  const lengths = [...found].sort((a, b) => secondsOf(a.length) - secondsOf(b.length));
  const length = choice(
    "length",
    lengths.map((one) => [one.length]),
  );
  const labels = [...new Set(lengths.flatMap((one) => one.channels))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const channel = choice("channel", [...labels.map((label) => [label]), ["", "All"]]);
  const shown = html("div", {}, empty("Loading…"));
  let latest = "";

  /** @type {(picture: Picture, index: number, all: Picture[]) => HTMLElement} */
  const thumbnail = (picture, index, all) => {
    const address = fileAddress(id, picture.path);
    const link = html(
      "a",
      { href: address },
      html("img", { src: address, alt: "", loading: "lazy" }),
      `${picture.channel} · window ${picture.window}`,
    );
    link.addEventListener("click", (event) => {
      event.preventDefault();
      shown.appendChild(viewer(id, all, index)).showModal();
    });
    return link;
  };
  /** @type {(offset: number) => Promise<void>} */
  const load = async (offset) => {
    const { windows, channels } = lengths[length.selectedIndex];
    const total = windows * (channel.value ? 1 : channels.length);
    const query = `${new URLSearchParams({ length: length.value, channel: channel.value })}&offset=${offset}&limit=${PAGE_PICTURES}`;
    latest = query;
    const content = await call(`/jobs/${id}/images?${query}`).then(
      (pictures) => [
        html("div", { class: "gallery" }, ...pictures.map(thumbnail)),
        pager(offset, PAGE_PICTURES, total, load),
      ],
      (error) => [problem(error)],
    );
    if (latest === query) shown.replaceChildren(...content);
  };
  const controls = html(
    "div",
    { class: "row filters" },
    field("Window length", length),
    field("Electrode", channel),
  );
  for (const select of [length, channel]) {
    const index = [...select.options].findIndex(
      ({ value }) => value === remembered.get(select.name),
    );
    select.selectedIndex = Math.max(0, index);
    select.addEventListener("change", () => {
      remembered.set(select.name, select.value);
      load(0);
    });
  }
  load(0);
  return card("pictures", "Spectrograms", controls, shown);
}
