// What this browser keeps. It may refuse to, and the page then works without.

const PREFIX = "robo2csp:";

/**
 * @template T
 * @param {string} key
 * @param {T} otherwise
 * @returns {T}
 */
export function recall(key, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

/**
 * Whether it was kept. `null` forgets.
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Who has given their code, where the class has a list. */
export function signedIn() {
  return document.querySelector("[data-pupil]")?.getAttribute("data-pupil") ?? "";
}
