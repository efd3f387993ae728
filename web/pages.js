// Brings whichever page is shown to life.
import { mountBench } from "./bench.js";
import { mountClassView, showLocalTimes } from "./class-view.js";
import { mountExercise } from "./exercise.js";
import { mountGrade } from "./grade.js";
import { mountList } from "./list.js";
import { mountShelf } from "./shelf.js";

/** @type {Record<string, (backend: import("./backend.js").Backend, leaving: AbortSignal) => unknown>} */
const PAGES = {
  bench: mountBench,
  class: mountClassView,
  exercise: mountExercise,
  grade: mountGrade,
  list: mountList,
  pupils: () => document.getElementById("print")?.addEventListener("click", () => print()),
  shelf: mountShelf,
  times: () => showLocalTimes(document),
};

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving Is aborted when another page takes this one's place.
 */
export async function mountPage(backend, leaving) {
  const body = document.body;
  await PAGES[body.dataset.page ?? ""]?.(backend, leaving);
  body.dataset.ready = "";
}
