// The form that submits recordings.
import { html } from "../eegflow/dom.js";
import { submit } from "./api.js";
import { button, card, choice, counted, field, input, problem, size } from "./parts.js";

/** @typedef {{name: string, summary: string, steps: string[]}} Recipe */

const REVIEWED_STEPS = ["eog", "ica"];

/**
 * The files in something that was dropped, each with its path.
 * @param {FileSystemEntry} entry
 * @returns {Promise<[string, File][]>}
 */
async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((got, failed) =>
      /** @type {FileSystemFileEntry} */ (entry).file(got, failed),
    );
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  // A reader gives a folder in batches, and an empty one at the end.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((got, failed) => reader.readEntries(got, failed));
    if (!batch.length) return files;
    files.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
}

/** @type {(sent: Awaited<ReturnType<typeof submit>>) => HTMLElement} */
function receipt({ jobs, passedOver }) {
  const known = jobs.filter((job) => !job.new);
  const lines = [
    known.length < jobs.length && `Submitted ${counted(jobs.length - known.length, "recording")}.`,
    known.length > 0 &&
      `Already submitted with this recipe: ${known.map((job) => job.name).join(", ")}.`,
    ...passedOver
      .filter((line) => !line.includes(": sidecar of "))
      .map((line) => `Passed over ${line}.`),
  ];
  return html("p", { class: "notice good", role: "status" }, lines.filter(Boolean).join("\n"));
}

/**
 * @param {Recipe[]} recipes
 * @param {AbortSignal} signal
 * @returns {HTMLElement}
 */
export function uploadForm(recipes, signal) {
  /** @type {Map<string, File>} */
  const files = new Map();
  const picker = input({ type: "file", name: "file", multiple: "", class: "unseen" });
  const chosen = html("span", { class: "muted" });
  const zone = html(
    "label",
    { class: "drop" },
    picker,
    html("b", {}, "Drop recordings or folders here"),
    chosen,
  );
  const recipe = choice(
    "recipe",
    recipes.map(({ name }) => [name]),
  );
  const summary = html("p", { class: "muted" });
  const review = input({ type: "checkbox", name: "review" });
  const reviewRow = html(
    "label",
    { class: "inline" },
    review,
    "Let me choose the components to remove",
  );
  const rate = input({ type: "number", name: "fs", min: "0", step: "any" });
  const own = input({ type: "file", name: "own-recipe", accept: ".yaml,.yml,.json" });
  const settings = /** @type {HTMLTextAreaElement} */ (
    html("textarea", {
      name: "set",
      rows: 2,
      spellcheck: "false",
      placeholder: "notch.frequencies=[50]",
    })
  );
  const send = /** @type {HTMLButtonElement} */ (html("button", { class: "primary" }, "Submit"));
  const clear = button("Clear", () => update(() => files.clear()));
  const answer = html("div");

  const reviewed = () =>
    own.files?.length
      ? []
      : REVIEWED_STEPS.filter((step) => recipes[recipe.selectedIndex].steps.includes(step));
  /** @type {(change?: () => void) => void} */
  const update = (change) => {
    change?.();
    const bytes = [...files.values()].reduce((sum, file) => sum + file.size, 0);
    const names = [...files.keys()];
    chosen.textContent = files.size
      ? `${names.slice(0, 4).join(", ")}${names.length > 4 ? ` and ${names.length - 4} more` : ""} · ${size(bytes)}`
      : "or click to choose files. Add a recording's sidecars with it.";
    zone.classList.toggle("filled", files.size > 0);
    recipe.disabled = Boolean(own.files?.length);
    summary.textContent = own.files?.[0]?.name ?? recipes[recipe.selectedIndex].summary;
    reviewRow.hidden = !reviewed().length;
    [send.disabled, clear.hidden] = [!files.size, !files.size];
  };

  const form = html(
    "form",
    { class: "pair" },
    zone,
    html(
      "div",
      { class: "stack" },
      html("div", { class: "row" }, field("Recipe", recipe), clear, send),
      summary,
      reviewRow,
      html(
        "details",
        {},
        html("summary", {}, "More options"),
        html(
          "div",
          { class: "stack" },
          field("Settings, one STEP.OPTION=VALUE a line", settings),
          field("Sampling rate in Hz, for files that state none", rate),
          field("A recipe of your own", own),
        ),
      ),
    ),
  );
  picker.addEventListener("change", () => {
    for (const file of picker.files ?? []) files.set(file.name, file);
    picker.value = "";
  });
  form.addEventListener("change", () => update());
  // Anywhere on the page, since a near miss would make the browser leave it.
  addEventListener("dragover", (event) => event.preventDefault(), { signal });
  /** @type {(event: DragEvent) => void} */
  const drop = (event) => {
    event.preventDefault();
    const entries = [...(event.dataTransfer?.items ?? [])].flatMap(
      (item) => item.webkitGetAsEntry() ?? [],
    );
    Promise.all(entries.map(filesIn)).then(
      (found) => update(() => found.flat().forEach(([path, file]) => files.set(path, file))),
      (error) => answer.replaceChildren(problem(error)),
    );
  };
  addEventListener("drop", drop, { signal });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const data = new FormData();
    data.append("recipe", own.files?.[0] ?? recipe.value);
    data.append("fs", rate.value);
    const reviews = review.checked ? reviewed().map((step) => `${step}.review=true`) : [];
    for (const line of [...reviews, ...settings.value.split("\n")]) data.append("set", line.trim());
    files.forEach((file, path) => data.append("file", file, path));
    const bar = html("progress", { "aria-label": "Upload" });
    answer.replaceChildren(bar);
    send.disabled = true;
    submit(data, (share) =>
      share < 1 ? bar.setAttribute("value", String(share)) : bar.removeAttribute("value"),
    )
      .then((sent) => {
        files.clear();
        return receipt(sent);
      }, problem)
      .then((notice) => update(() => answer.replaceChildren(notice)));
  });
  update();
  return card("upload", "", form, answer);
}
