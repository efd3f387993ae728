// The page's human language.

export const isPortuguese = () => document.documentElement.lang.startsWith("pt");

/**
 * Both wordings are required, so neither can be left out.
 * @param {string} english
 * @param {string} portuguese
 */
export function tr(english, portuguese) {
  return isPortuguese() ? portuguese : english;
}

/**
 * Without case or accents.
 * @param {string} text
 */
export function fold(text) {
  return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase().replace(/\s+/g, " ");
}

/** @param {string} instant */
export function localTime(instant) {
  return new Date(instant).toLocaleString(document.documentElement.lang, { dateStyle: "short", timeStyle: "short" });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
