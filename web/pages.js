// Brings whichever page is shown to life.
import { mountBench } from "./bench.js";
import { mountList } from "./list.js";

/** @type {Record<string, (backend: import("./backend.js").Backend, leaving: AbortSignal) => unknown>} */
const PAGES = { bench: mountBench, list: mountList };

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving Is aborted when another page takes this one's place.
 */
export async function mountPage(backend, leaving) {
  const body = document.body;
  await PAGES[body.dataset.page ?? ""]?.(backend, leaving);
  body.dataset.ready = "";
}
