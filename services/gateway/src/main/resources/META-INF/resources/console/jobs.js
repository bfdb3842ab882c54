// The list of jobs.
import { html, table } from "../eegflow/dom.js";
import { call, follow, paced } from "./api.js";
import * as parts from "./parts.js";
import { uploadForm } from "./upload.js";

/** @typedef {import("./api.js").Job} Job */

const PAGE_JOBS = 50;

/** Kept while the user looks at a job and comes back. */
const filter = { q: "", state: "", offset: 0 };

/** @type {(job: Job) => import("../eegflow/dom.js").Child} */
function standing(job) {
  if (parts.isUnderWay(job)) {
    return html(
      "div",
      { class: "row" },
      parts.stages(job),
      html("span", { class: "muted" }, parts.whereabouts(job)),
    );
  } else if (job.state === "awaiting-review") {
    const link = html("a", { href: `#/jobs/${job.id}/review`, class: "to-review" }, "Review");
    return html("span", {}, link, ` · ${job.reason}`);
  }
  return job.state === "done"
    ? html("a", { href: `/api/jobs/${job.id}/report` }, "Report")
    : job.reason;
}

/** @type {(job: Job) => import("../eegflow/dom.js").Child[]} */
const row = (job) => [
  html("a", { href: `#/jobs/${job.id}`, class: "name" }, job.name),
  parts.stateBadge(job),
  standing(job),
  job.recipe,
  job.submitter,
  parts.moment(job.submitted),
];

/** @type {(visit: import("./api.js").Visit) => Promise<void>} */
export async function showJobs({ view, writes, signal }) {
  const search = parts.input({
    type: "search",
    placeholder: "Search",
    "aria-label": "Search jobs",
    value: filter.q,
  });
  const [tabs, list] = [html("div", { class: "tabs" }), html("div")];
  /** @type {(change: Partial<typeof filter>) => void} */
  const narrow = (change) => {
    Object.assign(filter, { offset: 0 }, change);
    refresh();
  };
  let drawn = "";
  const load = async () => {
    const { q, state, offset } = filter;
    const query = new URLSearchParams({
      q,
      state,
      order: "newest",
      offset: `${offset}`,
      limit: `${PAGE_JOBS}`,
    });
    /** @type {[Job[], Record<string, number>]} */
    const [jobs, counts] = await Promise.all([
      call(`/jobs?${query}`),
      call(`/states?${new URLSearchParams({ q })}`),
    ]);
    const now = JSON.stringify([jobs, counts, q, state]);
    if (now === drawn) return;
    drawn = now;
    const all = Object.values(counts).reduce((a, b) => a + b);
    const focused = view.querySelector("#jobs :is(a, button):focus");
    tabs.replaceChildren(
      ...Object.entries({ "": all, ...counts })
        .filter(([name, count]) => count || name === state || !name)
        .map(([name, count]) =>
          parts.button(
            `${parts.sentence(parts.stateName(name || "all"))} ${count.toLocaleString()}`,
            () => narrow({ state: name }),
            {
              "aria-pressed": String(name === state),
              value: name,
            },
          ),
        ),
    );
    list.replaceChildren(
      jobs.length
        ? table(["Recording", "State", "", "Recipe", "By", "Submitted"], jobs.map(row))
        : parts.empty(
            q || state
              ? "No job matches."
              : "No jobs yet. What is submitted here, or with eegflow publish, shows up at once.",
          ),
      parts.pager(offset, PAGE_JOBS, state ? counts[state] : all, (to) => narrow({ offset: to })),
    );
    // The keyboard keeps its place although the rows are new.
    const place = (/** @type {?Element} */ one) =>
      one?.getAttribute("href") ?? one?.getAttribute("value") ?? one?.textContent;
    const controls = /** @type {NodeListOf<HTMLElement>} */ (
      view.querySelectorAll("#jobs :is(a, button)")
    );
    if (focused)
      [...controls].find((one) => place(one) === place(focused))?.focus({ preventScroll: true });
  };
  const refresh = paced(() =>
    load().catch((error) => {
      drawn = "";
      list.replaceChildren(parts.problem(error));
    }),
  );
  search.addEventListener("input", () => narrow({ q: search.value }));

  const [recipes] = await Promise.all([call("/recipes"), load()]);
  view.replaceChildren(
    html("h1", {}, "Jobs"),
    writes ? uploadForm(recipes, signal) : "",
    parts.card("jobs", "", html("div", { class: "controls" }, tabs, search), list),
  );
  follow("/events", signal, { open: refresh, job: refresh });
}
