// Calls to the gateway.

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string} name
 * @property {string} state
 * @property {string} reason
 * @property {string} recipe
 * @property {string} submitter
 * @property {string} submitted
 * @property {boolean} live
 * @property {string[]} route
 * @property {number} stage
 * @property {number} progress
 */

/**
 * What the router gives a page.
 * @typedef {object} Visit
 * @property {HTMLElement} view where it draws
 * @property {string} id the job in the address, if any
 * @property {boolean} writes whether the user may change anything
 * @property {AbortSignal} signal fires when the user leaves
 */

const UNREACHABLE = "the gateway does not answer; check that eegflow is running";
const RECONNECT_MILLISECONDS = 2000;

/**
 * Throws an error whose message is the cause and whose `cause` is the HTTP status.
 * @param {string} path below /api
 * @param {string} [method]
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(path, method = "GET", body = undefined) {
  const headers = body && { "Content-Type": "application/json" };
  const response = await fetch(`/api${path}`, {
    method,
    headers,
    body: JSON.stringify(body),
  }).catch(() => Promise.reject(new Error(UNREACHABLE)));
  if (response.ok) return response.status === 204 ? null : response.json();
  const { error = response.statusText } = await response.json().catch(() => ({}));
  throw new Error(error, { cause: response.status });
}

/**
 * Whether the server can work, and a line for each thing that is wrong.
 * @returns {Promise<{ready: boolean, problems: string[]}>}
 */
export async function health() {
  const response = await fetch("/health/ready");
  // Any other answer is a proxy's.
  const [, lines = ""] = /^(?:not )?ready\n(.*)/s.exec(await response.text()) ?? [];
  return { ready: response.ok, problems: lines.split("\n").filter(Boolean) };
}

/**
 * Sends a submission. Unlike fetch, XMLHttpRequest tells how far it has come.
 * @param {FormData} form
 * @param {(share: number) => void} onProgress
 * @returns {Promise<{jobs: {id: string, name: string, new: boolean}[], passedOver: string[]}>}
 */
export const submit = (form, onProgress) =>
  new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "/api/jobs");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onerror = () =>
      reject(
        new Error("the upload broke off; it may be over the size limit, or eegflow has stopped"),
      );
    request.onload = () =>
      request.status === 202
        ? resolve(request.response)
        : reject(new Error(request.response?.error ?? request.statusText));
    request.send(form);
  });

/** @type {(id: string, path: string) => string} */
export const fileAddress = (id, path) =>
  `/api/jobs/${id}/files/${path.split("/").map(encodeURIComponent).join("/")}`;

/**
 * Follows server-sent events until the signal fires. A browser has only six connections to a
 * server, so a hidden tab lets go of its own.
 * @param {string} path below /api
 * @param {AbortSignal} signal
 * @param {Record<string, (data: any) => void>} handlers by event; `open` also follows every break
 * @returns {void}
 */
export function follow(path, signal, handlers) {
  /** @type {EventSource | undefined} */
  let source;
  const offline = document.getElementById("offline");
  const connect = () => {
    source?.close();
    if (signal.aborted || document.hidden) return;
    source = new EventSource(`/api${path}`);
    for (const [name, handle] of Object.entries(handlers)) {
      source.addEventListener(name, ({ data }) => handle(data && JSON.parse(data)));
    }
    source.onopen = () => offline?.setAttribute("hidden", "");
    source.onerror = () => {
      source?.close();
      offline?.removeAttribute("hidden");
      setTimeout(connect, RECONNECT_MILLISECONDS);
    };
  };
  document.addEventListener("visibilitychange", connect, { signal });
  signal.addEventListener("abort", connect);
  connect();
}

/**
 * Makes a task run one at a time, with a pause between. Calls that come meanwhile make one more run.
 * @param {() => Promise<void>} task must not throw
 * @returns {() => Promise<void>}
 */
export function paced(task) {
  let [running, again] = [false, false];
  return async () => {
    again = true;
    if (running) return;
    for (running = true; again;) {
      again = false;
      await task();
      await new Promise((resume) => setTimeout(resume, 300));
    }
    running = false;
  };
}
