// Finds out who the user is, and shows the page that the address names.
import { html } from "../eegflow/dom.js";
import { call, health } from "./api.js";
import { showJob } from "./job.js";
import { showJobs } from "./jobs.js";
import { showLive } from "./live.js";
import { button, card, empty, field, input, problem } from "./parts.js";
import { showReview } from "./review.js";

/** @type {[RegExp, (visit: import("./api.js").Visit) => Promise<void>][]} */
const PAGES = [
  [/^(?:#\/?)?$/, showJobs],
  [/^#\/live$/, showLive],
  [/^#\/jobs\/([\w-]+)$/, showJob],
  [/^#\/jobs\/([\w-]+)\/review$/, showReview],
];
const RETRY_MILLISECONDS = 3000;
const NOT_READY = "eegflow is not ready";

let leaving = new AbortController();

/** @returns {HTMLElement} */
function signInForm() {
  const token = input({
    type: "password",
    name: "token",
    required: "",
    autocomplete: "current-password",
  });
  const answer = html("div");
  const form = html(
    "form",
    {},
    field("Token", token),
    html("button", { class: "primary" }, "Sign in"),
    answer,
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    call("/session", "POST", { token: token.value }).then(route, (error) =>
      answer.replaceChildren(problem(error)),
    );
  });
  return card(
    "sign-in",
    "Sign in",
    html("p", { class: "lead" }, "Whoever runs this server can give you a token."),
    form,
  );
}

/** @returns {Promise<void>} */
async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const view = html("div", {}, empty("Loading…"));
  document.querySelector("main")?.replaceChildren(view);
  document.title = "eegflow";
  const live = location.hash === "#/live";
  document.getElementById("to-jobs")?.setAttribute("aria-current", String(!live));
  document.getElementById("to-live")?.setAttribute("aria-current", String(live));
  const account = document.getElementById("user");
  try {
    const { user, writes, signedIn } = await call("/session");
    account?.replaceChildren(writes ? user : `${user} (read-only)`);
    if (signedIn)
      account?.append(button("Sign out", () => call("/session", "DELETE").finally(route)));
    const page = PAGES.find(([pattern]) => pattern.test(location.hash));
    if (!page) throw new Error("there is no such page", { cause: 404 });
    await page[1]({ view, id: page[0].exec(location.hash)?.[1] ?? "", writes, signal });
  } catch (thrown) {
    const error = /** @type {Error} */ (thrown);
    if (error.cause === 401) {
      account?.replaceChildren();
      view.replaceChildren(signInForm());
      view.querySelector("input")?.focus();
    } else {
      if (error.message.startsWith(NOT_READY))
        view.replaceChildren(empty("This page opens as soon as eegflow is ready."));
      else view.replaceChildren(problem(error), empty(html("a", { href: "#/" }, "All jobs")));
      if (!error.cause || error.cause === 503)
        setTimeout(() => signal.aborted || route(), RETRY_MILLISECONDS);
    }
  }
}

/**
 * Keeps what is wrong with the server above every page.
 * @returns {Promise<void>}
 */
async function showHealth() {
  const banner = /** @type {HTMLElement} */ (document.getElementById("health"));
  const { ready, problems } = await health().catch(() => ({ ready: false, problems: [] }));
  const notice = html(
    "div",
    { class: `notice ${ready ? "check" : "poor"}` },
    html("strong", {}, ready ? "Some work is held up" : NOT_READY),
    ...problems.map((line) => html("p", {}, line)),
  );
  banner.hidden = problems.length === 0;
  // Text that is replaced loses its selection, and a screen reader says it again.
  if (!notice.isEqualNode(banner.firstChild)) banner.replaceChildren(notice);
  setTimeout(showHealth, RETRY_MILLISECONDS);
}

addEventListener("hashchange", route);
route();
showHealth();
