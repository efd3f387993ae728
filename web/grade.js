// Grades a class's zip, and offers the results.
import { announce, button, byId, find, make, rendered } from "./dom.js";
import { chosenIn, downloadFile, onDrop } from "./files.js";
import { answerOf, notify } from "./notice.js";
import { tr } from "./words.js";

/** @typedef {import("./files.js").Upload} Upload */

const input = (/** @type {string} */ id) => find(`#${id}`, HTMLInputElement);

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving
 */
export function mountGrade(backend, leaving) {
  const exercise = find("#exercise", HTMLSelectElement);
  const progress = find("#progress", HTMLProgressElement);
  /** @type {Upload[]} */
  let files = [];
  let running = new AbortController();

  /** @param {Upload[]} parts */
  async function takeExercise(parts) {
    const answer = await answerOf(backend.errand({ ask: "import", files: parts }));
    if (!answer) return;
    exercise.replaceChildren(...find("#exercise", HTMLElement, rendered(await backend.page())).children);
    exercise.value = answer.ids.length === 1 ? answer.ids[0] : "";
    notify("pass", answer.words);
  }

  /** @param {Upload[]} chosen */
  function takeClass(chosen) {
    files = chosen;
    const words = files.length === 1 ? files[0].name : tr(`Files: ${files.length}`, `Arquivos: ${files.length}`);
    announce((byId("dropped").textContent = words));
  }

  async function grade() {
    if (files.length === 0) return notify("fail", tr("Choose the class's work first.", "Escolha antes os trabalhos da turma."));
    running.abort();
    const { signal } = (running = new AbortController());
    const [[worksheet], [roster]] = await Promise.all([chosenIn(input("worksheet")), chosenIn(input("roster"))]);
    const order = { exercise: exercise.value || null, files, worksheet, roster, overwrite: input("overwrite").checked };
    byId("graded").replaceChildren();
    progress.removeAttribute("value");
    progress.hidden = byId("cancel").hidden = false;
    const answer = await answerOf(backend.grade(order, signal, (share) => (progress.value = share)));
    if (signal !== running.signal) return;
    progress.hidden = byId("cancel").hidden = true;
    if (signal.aborted) notify("unknown", tr("Grading was stopped.", "A correção foi interrompida."));
    else if (answer) show(answer);
  }

  input("exercise-files").onchange = async () => takeExercise(await chosenIn(input("exercise-files")));
  input("class-files").onchange = async () => takeClass(await chosenIn(input("class-files")));
  onDrop(byId("exercise-drop"), takeExercise);
  onDrop(byId("main"), takeClass);
  byId("cancel").onclick = () => {
    running.abort();
    byId("grade").focus();
  };
  leaving.addEventListener("abort", () => running.abort());
  byId("grading").onsubmit = (event) => {
    event.preventDefault();
    grade();
  };
}

/** @param {{ summary: string, warnings: string[], offers: { words: string, file: Upload }[] }} graded */
function show({ summary, warnings, offers }) {
  const offer = (/** @type {(typeof offers)[0]} */ { words, file }) =>
    make("li", { className: "row" }, button(file.name, () => downloadFile(file)), words);
  byId("graded").replaceChildren(make("section", { className: "card" },
    make("h2", {}, tr("The results", "Os resultados")),
    make("ul", { className: "offered" }, ...offers.map(offer)),
    ...warnings.map((warning) => make("p", { className: "diagnostic unknown" }, warning)),
    make("pre", { className: "summary" }, summary),
  ));
  byId("graded").scrollIntoView({ block: "nearest" });
  announce(`${tr("Graded.", "Corrigido.")} ${summary.split("\n")[0]}`);
}
