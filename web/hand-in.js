// Handing in, and the tries so far.
import { button, byId, make, openDialog } from "./dom.js";
import { recall, remember } from "./memory.js";
import { localTime, messageOf, tr } from "./words.js";

/**
 * @param {import("./backend.js").Office} office
 * @param {string} exercise
 * @param {import("./bench.js").Bench} bench
 */
export function mountHandIn(office, exercise, bench) {
  const name = document.getElementById("student");
  if (name instanceof HTMLInputElement) {
    name.value ||= recall("name", "");
    name.addEventListener("input", () => remember("name", name.value));
  }
  let isSending = false;
  byId("bench").addEventListener("submit", async () => {
    if (isSending) return;
    isSending = true;
    const program = bench.writing.program;
    try {
      const student = name instanceof HTMLInputElement ? name.value : "";
      const { receipt, findings } = await office.handIn(exercise, student, program).finally(() => (isSending = false));
      if (!findings) {
        bench.results.say("unknown", tr(
          "Handed in and saved. This one takes a while to check; the result will come by itself.",
          "Entregue e salvo. Este demora para ser verificado; o resultado vem sozinho.",
        ));
      }
      showHandedIn(bench, receipt, findings ?? (await office.result(receipt)), program);
    } catch (error) {
      bench.results.say("fail", messageOf(error));
    }
  });
}

/**
 * @param {import("./bench.js").Bench} bench
 * @param {string} receipt
 * @param {import("./backend.js").Findings} findings
 * @param {import("./backend.js").Program} program
 */
export function showHandedIn(bench, receipt, findings, program) {
  const link = make("a", { href: `/submissions/${receipt}` }, tr("Link to this hand-in", "Link desta entrega"));
  const spoken = `${tr("Handed in.", "Entregue.")} ${findings.spoken}`;
  bench.present({ ...findings, spoken }, program, [...nextStep(findings), link]);
}

/**
 * The way to the next exercise, once this one is passed.
 * @param {import("./backend.js").Findings} findings
 */
export function nextStep({ verdict }) {
  const next = document.getElementById("next");
  return verdict === "pass" && next instanceof HTMLTemplateElement ? [next.content.cloneNode(true)] : [];
}

/**
 * @param {import("./backend.js").Backend} backend
 * @param {string} exercise
 * @param {(program: import("./backend.js").Program) => unknown} take
 */
export async function showTries(backend, exercise, take) {
  const tries = (await backend.tries()).filter((it) => it.exercise === exercise).reverse();
  const items = tries.map((it) => {
    const open = button(tr("Open it", "Abrir"), async () => {
      const program = await it.program();
      dialog.close();
      take(program);
    });
    return make("li", {}, make("span", {}, `${localTime(it.received)}: ${outcome(it)}`), open);
  });
  const content = items.length > 0 ? make("ul", { className: "tries" }, ...items) : make("p", {}, tr("None yet.", "Nenhuma ainda."));
  const dialog = openDialog(tr("My tries", "Minhas tentativas"), content);
}

/** @param {import("./backend.js").Try} tried */
function outcome({ verdict, grade, void: isVoid }) {
  if (isVoid) return tr("set aside by your teacher", "anulada por quem dá a aula");
  if (!verdict) return tr("waiting to be checked", "na fila para ser verificada");
  const hasGoal = "hasGoal" in byId("bench").dataset;
  const passed = hasGoal ? tr("passed", "passou") : tr("done", "feita");
  const word = { pass: passed, unknown: tr("unknown", "indeterminado") }[String(verdict)] ?? tr("not yet", "ainda não");
  return grade === undefined ? word : `${word}, ${tr("grade", "nota")} ${grade.toLocaleString(document.documentElement.lang)}`;
}
