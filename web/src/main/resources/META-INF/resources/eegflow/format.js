// Numbers and times as people read them.

/** Three significant digits, or all those before the point. @type {(value: number) => string} */
export const figure = (value) =>
  String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

/** @type {(share: number) => string} */
export const percent = (share) => `${Number((100 * share).toFixed(1))} %`;

/** @type {(unit: string) => string} */
export const unitName = (unit) => unit.replace("uV", "µV").replace("^2", "²");

/** @type {(words: string, most: number) => string} */
export const shortened = (words, most) =>
  words.length > most ? `${words.slice(0, most - 1)}…` : words;

/**
 * "2:05" or "1:02:05".
 * @param {number} seconds
 * @returns {string}
 */
export function clock(seconds) {
  const whole = Math.round(seconds);
  const two = (/** @type {number} */ part) => String(part % 60).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return minutes < 60
    ? `${minutes}:${two(whole)}`
    : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(whole)}`;
}

/**
 * "4.5 s", "3 min 58 s" or "2 h 5 min".
 * @param {number} seconds
 * @returns {string}
 */
export function lasting(seconds) {
  if (seconds < 60) return `${figure(seconds)} s`;
  const [count, large, small] =
    seconds < 3600 ? [Math.round(seconds), "min", "s"] : [Math.round(seconds / 60), "h", "min"];
  return `${Math.floor(count / 60)} ${large}${count % 60 ? ` ${count % 60} ${small}` : ""}`;
}

/**
 * The least of 1, 2, 5, 10, 20 ... that is not below a positive value.
 * @param {number} value
 * @returns {number}
 */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/**
 * The multiples of a step in a range.
 * @param {number} from
 * @param {number} to
 * @param {number} step
 * @returns {number[]}
 */
export function multiples(from, to, step) {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}
