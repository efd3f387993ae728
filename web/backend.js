// The one way by which the pages reach the verifier, and the site's form of it.
import { sleep } from "./dom.js";
import { recall, remember } from "./memory.js";
import { fold, isPortuguese, tr } from "./words.js";

/**
 * @typedef {{ text: string, language: string }} Program
 * @typedef {"pass" | "fail" | "unknown" | "invalid"} Verdict
 *
 * @typedef {object} Findings What findings.rs writes.
 * @property {string} html
 * @property {string} spoken
 * @property {Verdict} verdict
 * @property {boolean} is_aimless
 * @property {boolean} [is_pending]
 * @property {number | null} line
 * @property {Verdict[]} outcomes
 * @property {(import("./replay.js").Film | null)[]} films
 * @property {number} worst
 *
 * @typedef {object} Try
 * @property {string} exercise
 * @property {string} received
 * @property {Verdict | null} verdict
 * @property {number} [grade]
 * @property {boolean} [void]
 * @property {() => Promise<Program>} program
 *
 * @typedef {object} Office Where work is handed in.
 * @property {(exercise: string, student: string, program: Program) => Promise<{ receipt: string, findings: Findings | null }>} handIn
 * @property {(receipt: string) => Promise<Findings>} result Waits for as long as it takes.
 *
 * @typedef {object} Backend
 * @property {(question: object, cancel?: AbortSignal) => Promise<any>} ask The questions are in question.rs.
 * @property {() => Promise<Try[]>} tries Oldest first.
 * @property {(errand: object) => Promise<any>} errand A teacher's. They are in errand.rs.
 * @property {(order: object, cancel: AbortSignal, onProgress: (share: number) => void) => Promise<any>} grade See grading.rs.
 * @property {() => Promise<string>} page This page, as it would be now.
 * @property {(exercises: string) => string} [copyWith] The page as one file, with this zip in base64 for its exercises.
 * @property {Office} [office]
 * @property {(exercise: string, program: Program, findings: Findings) => void} [noteRun] Where there is no office.
 */

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {boolean} mayPass Whether it is worth asking again.
   */
  constructor(message, mayPass) {
    super(message);
    this.mayPass = mayPass;
  }
}

/**
 * Asks again for as long as the site is busy or out of reach.
 * @template T
 * @param {() => Promise<T | null>} attempt `null` is no answer yet.
 * @returns {Promise<T>}
 */
export async function patiently(attempt) {
  for (;;) {
    try {
      const answer = await attempt();
      if (answer !== null) return answer;
    } catch (error) {
      if (!(error instanceof Refusal && error.mayPass)) throw error;
    }
    await sleep(2000);
  }
}

/**
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
export async function request(path, body, signal) {
  const post = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  let response, answer;
  try {
    response = await fetch(`${path}?lang=${isPortuguese() ? "pt" : "en"}`, { ...post, signal });
    answer = await response.json();
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Refusal(tr("The site cannot be reached. Try again in a moment.", "O site não respondeu. Tente de novo daqui a pouco."), true);
  }
  if (!response.ok) throw new Refusal(answer.error.message, [429, 503].includes(response.status));
  return answer;
}

/** @param {string} student */
const receiptsKey = (student) => `receipts:${fold(student.trim())}`;

/**
 * @param {string} student
 * @returns {string[]}
 */
const receiptsOf = (student) => recall(receiptsKey(student), []);

/** @type {Backend} */
export const site = {
  ask: (question, cancel) => request("/api/bench", question, cancel),

  errand: (errand) => request("/api/teacher/errands", errand),
  grade: (order, cancel) => request("/api/teacher/grading", order, cancel),
  page: async () => (await fetch(location.href)).text(),

  async tries() {
    const { tries } = await request("/api/bench/tries", { receipts: receiptsOf(recall("name", "")) });
    return tries.map((/** @type {{ receipt: string }} */ listed) => ({
      ...listed,
      program: () => request(`/api/bench/programs/${listed.receipt}`),
    }));
  },

  office: {
    async handIn(exercise, student, { text, language }) {
      const answer = await request(`/api/bench/exercises/${encodeURIComponent(exercise)}`, { student, program: text, language });
      if (student) remember(receiptsKey(student), [...receiptsOf(student), answer.receipt].slice(-2000));
      return answer;
    },
    result: (receipt) => patiently(async () => (await request(`/api/bench/submissions/${receipt}`)).findings),
  },
};
