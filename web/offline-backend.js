// The backend of the page that needs no site. What it must keep, it keeps in the browser.
import { byId, make } from "./dom.js";
import { decoded, download } from "./files.js";
import { recall, remember } from "./memory.js";
import { OutOfMemory, Verifier } from "./verifier.js";
import { tr } from "./words.js";

/**
 * @typedef {import("./backend.js").Backend} Backend
 * @typedef {Omit<import("./backend.js").Try, "program"> & { kept: import("./backend.js").Program }} KeptTry
 */

const MOST_TRIES = 10;
const PROGRESS_STEPS = 40;

/** The parts of the path after the "#". */
export function path() {
  try {
    return location.hash.split("/").slice(1).filter(Boolean).map(decodeURIComponent);
  } catch {
    return [];
  }
}

/** @returns {Promise<Backend>} */
export async function offlineBackend() {
  const packed = new Blob([decoded(byId("verifier").textContent ?? "")]).stream();
  const module = await WebAssembly.compile(await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
  const script = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
  const builtIn = byId("exercises");
  // A copy for pupils shows its own exercises, even in the browser of the teacher who made it.
  const shelfKey = `shelf:${builtIn.dataset.copy ?? ""}`;
  let exercises = recall(shelfKey, builtIn.textContent ?? "");
  // Long work has a worker of its own, so that it holds nothing up and can be stopped.
  const [quick, patient] = [0, 1].map(() => new Verifier(module, script, () => exercises));

  return {
    page: () => quick.ask({ page: path() }),

    async ask(question, cancel) {
      try {
        const answer = await ("is_hard" in question ? patient.ask({ ask: question }, cancel) : quick.ask({ ask: question }));
        cancel?.throwIfAborted();
        return answer;
      } catch (error) {
        if (error instanceof OutOfMemory && "ask" in question && question.ask === "run") return undecided(error.message);
        throw error;
      }
    },

    async errand(errand) {
      const answer = await patient.ask({ errand });
      if (!answer.exercises) return answer;
      exercises = answer.exercises.bytes;
      patient.has(exercises);
      if (!remember(shelfKey, exercises)) {
        alert(tr(
          "This browser cannot keep your exercises, so they are being downloaded. Import that file next time.",
          "Este navegador não consegue guardar seus exercícios, então eles estão sendo baixados. Importe esse arquivo na próxima vez.",
        ));
        download(answer.exercises.name, decoded(exercises));
      }
      return answer;
    },

    grade: (order, cancel, onProgress) => grade(patient, order, cancel, onProgress),

    async tries() {
      return keptTries().map((tried) => ({ ...tried, program: async () => tried.kept }));
    },

    noteRun(exercise, kept, { verdict }) {
      const tries = [...keptTries(), { exercise, verdict, received: new Date().toISOString(), kept }];
      const own = tries.filter((tried) => tried.exercise === exercise);
      const lastPass = own.findLast((tried) => tried.verdict === "pass");
      const old = own.slice(0, -MOST_TRIES).filter((tried) => tried !== lastPass);
      remember("tries", tries.filter((tried) => !old.includes(tried)));
    },

    copyWith(zip) {
      const head = /** @type {HTMLElement} */ (document.head.cloneNode(true));
      const holder = /** @type {HTMLElement} */ (head.querySelector("#exercises"));
      holder.textContent = zip;
      holder.dataset.copy = String(Date.now());
      return `<!DOCTYPE html>\n<html lang="en">${head.outerHTML}<body></body></html>\n`;
    },
  };
}

/** @returns {KeptTry[]} */
const keptTries = () => recall("tries", []);

/**
 * @param {string} reason
 * @returns {import("./backend.js").Findings}
 */
function undecided(reason) {
  const spoken = `${tr("Unknown.", "Indeterminado.")} ${reason}`;
  const html = make("div", { className: "announcement unknown" }, make("h2", { id: "verdict" }, spoken)).outerHTML;
  return { html, spoken, verdict: "unknown", is_aimless: false, line: null, outcomes: [], films: [], worst: 0 };
}

/**
 * A program that exhausts the memory takes the worker with it. Grading then starts again, and leaves that one undecided.
 * @param {Verifier} verifier
 * @param {object} order
 * @param {AbortSignal} cancel
 * @param {(share: number) => void} onProgress
 */
async function grade(verifier, order, cancel, onProgress) {
  /** @type {number[]} In their order. */
  const tooLarge = [];
  for (;;) {
    const started = await verifier.ask({ "start-grading": order }, cancel);
    if (started.problem) return started;
    let piece = 0;
    try {
      while (piece < started.pieces) {
        const stop = tooLarge.find((it) => it >= piece) ?? started.pieces;
        const times = Math.max(1, Math.min(stop - piece, Math.ceil(started.pieces / PROGRESS_STEPS)));
        await verifier.ask({ "grade-next": { is_too_large: stop === piece } }, cancel, times);
        piece += times;
        onProgress(piece / started.pieces);
      }
    } catch (error) {
      if (!(error instanceof OutOfMemory) || tooLarge.includes(piece)) throw error;
      tooLarge.push(piece + error.done);
      tooLarge.sort((one, other) => one - other);
      continue;
    }
    return verifier.ask({ "finish-grading": {} }, cancel);
  }
}
