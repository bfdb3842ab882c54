// Lets a person choose the components to remove.
import { drawComponents } from "../eegflow/components.js";
import { html, legend } from "../eegflow/dom.js";
import { clock, percent, roundUp } from "../eegflow/format.js";
import { drawTraces } from "../eegflow/traces.js";
import { call } from "./api.js";
import { button, card, problem } from "./parts.js";

/** @typedef {{onset: number, rate: number, signal: number[][], activations: number[][]}} Excerpt */
/** @typedef {import("../eegflow/components.js").Decomposition & {step: string, run: string, shown: number[], excerpts: Excerpt[]}} Proposal */

const PIXELS_AROUND_PLOT = 320;
const KEYS =
  "Arrows move · Space removes or keeps · N next excerpt · + − scale · R back to the proposal · Ctrl+Enter confirms";

/**
 * The signal without the chosen components, drawn over the signal as it is.
 * @param {Proposal} proposal
 * @param {Excerpt} excerpt
 * @param {Set<number>} chosen indices of components
 * @param {number} spacing
 * @param {number} aspect
 * @returns {SVGElement}
 */
function comparison(
  { channels, components, shown },
  { onset, rate, signal, activations },
  chosen,
  spacing,
  aspect,
) {
  const cleaned = signal.map((row, lane) =>
    [...chosen].reduce(
      (values, i) =>
        values.map((value, t) => value - components[i].map[shown[lane] - 1] * activations[i][t]),
      row,
    ),
  );
  const stretch = { onset, duration: signal[0].length / rate, unit: "Time (s)", bad: [] };
  /** @type {(rows: number[][], style: string) => SVGElement} */
  const draw = (rows, style) =>
    drawTraces(
      rows.map((values, lane) => ({
        label: channels[shown[lane] - 1].label,
        unit: "uV",
        values,
        style,
        note: "",
      })),
      stretch,
      spacing,
      "uV",
      aspect,
    );
  const plot = draw(signal, "before");
  plot.append(...draw(cleaned, "processed").querySelectorAll(".curve"));
  return plot;
}

/** A lane's height at which ordinary activity just fills it. @type {(excerpts: Excerpt[]) => number} */
function fittingSpacing(excerpts) {
  const sizes = excerpts.flatMap(({ signal }) => signal.flat()).map(Math.abs);
  return roundUp(6 * sizes.sort((a, b) => a - b)[sizes.length >> 1] || 100);
}

/** @type {(visit: import("./api.js").Visit) => Promise<void>} */
export async function showReview({ view, id, writes, signal }) {
  /** @type {[import("./api.js").Job, Proposal]} */
  const [job, proposal] = await Promise.all([call(`/jobs/${id}`), call(`/jobs/${id}/review`)]);
  const { components, excerpts } = proposal;
  const proposed = components.flatMap(({ rejected }, i) => (rejected ? [i] : []));
  let [chosen, current, excerpt, spacing] = [new Set(proposed), 0, 0, fittingSpacing(excerpts)];
  const cards = drawComponents(proposal);
  const [plot, tally, notice] = [
    html("div", { class: "plot" }),
    html("p", { id: "tally", role: "status" }),
    html("div"),
  ];
  const numbers = () => [...chosen].map((i) => i + 1).sort((a, b) => a - b);

  /** @type {(change?: () => unknown) => void} */
  const update = (change) => {
    change?.();
    cards.forEach((one, i) => {
      one.classList.toggle("removed", chosen.has(i));
      one.setAttribute("aria-checked", String(chosen.has(i)));
      const words = `${chosen.has(i) ? "remove" : "keep"}${chosen.has(i) === proposed.includes(i) ? "" : " (changed)"}`;
      one
        .querySelector(".badge")
        ?.replaceWith(html("span", { class: chosen.has(i) ? "badge poor" : "badge" }, words));
    });
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", String(i === excerpt)));
    const aspect = Math.max(300, innerHeight - PIXELS_AROUND_PLOT) / plot.clientWidth;
    plot.replaceChildren(comparison(proposal, excerpts[excerpt], chosen, spacing, aspect));
    const share = [...chosen].reduce((sum, i) => sum + components[i].varianceShare, 0);
    tally.textContent = chosen.size
      ? `Removing ${numbers().join(", ")} · about ${percent(share)} of the variance`
      : "Removing nothing";
  };
  /** @type {(index: number) => void} */
  const focus = (index) => {
    cards[current].tabIndex = -1;
    current = Math.max(0, Math.min(cards.length - 1, index));
    cards[current].tabIndex = 0;
    cards[current].focus();
  };
  const toggle = () => update(() => chosen.delete(current) || chosen.add(current));
  const reset = () => update(() => (chosen = new Set(proposed)));
  /** @type {(factor: number) => () => void} */
  const zoom = (factor) => () => update(() => (spacing /= factor));
  const tabs = excerpts.map(({ onset }, i) =>
    button(clock(onset), () => update(() => (excerpt = i))),
  );
  const decide = button(
    "Confirm and resume",
    () => {
      decide.disabled = true;
      call(`/jobs/${id}/review`, "POST", { run: proposal.run, remove: numbers() }).then(
        () => signal.aborted || location.assign(`#/jobs/${id}`),
        (error) => {
          notice.replaceChildren(problem(error));
          decide.disabled = false;
        },
      );
    },
    { class: "primary", id: "decide" },
  );
  decide.disabled = !writes;

  cards.forEach((one, i) => {
    one.setAttribute("role", "checkbox");
    one.tabIndex = -1;
    one.addEventListener("click", () => {
      focus(i);
      toggle();
    });
  });
  const across = () => cards.filter((one) => one.offsetTop === cards[0].offsetTop).length;
  /** @type {Record<string, () => void>} */
  const keys = {
    arrowright: () => focus(current + 1),
    arrowleft: () => focus(current - 1),
    arrowdown: () => focus(current + across()),
    arrowup: () => focus(current - across()),
    j: () => focus(current + 1),
    k: () => focus(current - 1),
    " ": toggle,
    n: () => update(() => (excerpt = (excerpt + 1) % excerpts.length)),
    r: reset,
    "+": zoom(2),
    "=": zoom(2),
    "-": zoom(0.5),
  };
  /** @type {(event: KeyboardEvent) => void} */
  const press = (event) => {
    const held = event.ctrlKey || event.metaKey || event.altKey;
    const action = held
      ? event.key === "Enter" && (() => decide.click())
      : keys[event.key.toLowerCase()];
    if (action && !(event.key === " " && event.target instanceof HTMLButtonElement)) {
      event.preventDefault();
      action();
    }
  };
  addEventListener("keydown", press, { signal });
  addEventListener("resize", () => update(), { signal });

  const blinks = proposal.step === "eog";
  const zooms = html(
    "div",
    { class: "zoom" },
    button("Smaller", zoom(0.5)),
    button("Larger", zoom(2)),
  );
  view.replaceChildren(
    html(
      "header",
      { class: "heading" },
      html(
        "div",
        {},
        html(
          "h1",
          {},
          blinks ? "Blink components of " : "Independent components of ",
          html("a", { href: `#/jobs/${id}` }, job.name),
        ),
        html("p", { class: "muted" }, KEYS),
      ),
    ),
    html(
      "div",
      { class: "review" },
      html(
        "div",
        { class: "components", role: "group", "aria-label": "Components to remove" },
        ...cards,
      ),
      card(
        "effect",
        "",
        html("div", { class: "heading" }, tally, button("Reset", reset), decide),
        notice,
        html("div", { class: "controls" }, html("div", { class: "tabs" }, ...tabs), zooms),
        plot,
        legend(
          ["before", "as it is"],
          [
            "processed",
            blinks
              ? "without the selection (the step takes only its part below 10 Hz)"
              : "without the selection",
          ],
        ),
      ),
    ),
  );
  update();
  focus(0);
}
