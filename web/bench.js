// The workbench: write, run, watch and mend.
import { patiently } from "./backend.js";
import { button, byId, make, openDialog, rendered } from "./dom.js";
import { mountHandIn, nextStep, showHandedIn, showTries } from "./hand-in.js";
import { Maps } from "./maps.js";
import { Playground } from "./playground.js";
import { Replay } from "./replay.js";
import { Results } from "./results.js";
import { Sound } from "./sound.js";
import { Terminal } from "./terminal.js";
import { messageOf, tr } from "./words.js";
import { Writing } from "./writing.js";

/**
 * @typedef {import("./backend.js").Findings} Findings
 *
 * @typedef {object} Setup What pages.rs writes.
 * @property {string | null} exercise
 * @property {boolean} is_teachers
 * @property {string} language
 * @property {boolean} is_language_set
 * @property {Record<string, string>} starters
 * @property {boolean} holds_work
 * @property {string | null} receipt
 */

export class Bench {
  #sound = new Sound(byId("sound"));
  #maps = new Maps(this.#sound);
  #replay = new Replay(this.#maps, this.#sound);
  /** @type {Findings["films"]} */
  #films = [];
  /** The text that the films are of. */
  #filmed = "";
  #running = new AbortController();
  #backend;
  #setup;
  /** @type {Playground | undefined} */
  #playground;
  #terminal;

  /**
   * @param {import("./backend.js").Backend} backend
   * @param {Setup} setup
   * @param {AbortSignal} leaving
   */
  constructor(backend, setup, leaving) {
    this.#backend = backend;
    this.#setup = setup;
    this.writing = new Writing(backend, setup, leaving);
    const editor = this.writing.editor;
    this.results = new Results((line) => editor.goTo(line));
    this.#playground = setup.exercise === null ? new Playground(() => this.look(), leaving) : undefined;
    this.#terminal = new Terminal((text, command, seed) => {
      const program = { ...this.writing.program, text };
      return backend.ask({ ask: "obey", place: this.#place, map: this.#maps.chosen, program, command, seed });
    }, this.#replay, editor);

    this.writing.onLanguage = () => void this.look();
    this.writing.onExample = (example) => (this.#terminal.isOpen ? this.#terminal.enter(example) : editor.addLines(example));
    this.#replay.onLine = (line) => editor.light(editor.text === this.#filmed && !this.#terminal.isOpen ? line : 0);
    this.#maps.onChoice = () => (this.#terminal.isOpen ? this.#terminal.restart() : this.#playChosen());
    editor.area.addEventListener("input", () => this.#replay.pause());
    leaving.addEventListener("abort", () => {
      this.#replay.pause();
      this.#running.abort();
    });
    this.isStale = this.#playground?.isRecalled || this.writing.program.language !== setup.language;
  }

  get #place() {
    return this.#playground?.place ?? { [this.#setup.is_teachers ? "whole-exercise" : "exercise"]: this.#setup.exercise };
  }

  /** Draws the maps anew. A goal names commands in the pupil's language, so a change of that calls for it too. */
  async look() {
    const question = { ask: "look", place: this.#place, language: this.writing.program.language };
    const { views, problem } = await this.#backend.ask(question).catch((error) => ({ problem: messageOf(error) }));
    if (problem) return this.results.say("fail", problem);
    this.#films = [];
    this.#maps.load(rendered(views.join("")));
    if (this.#terminal.isOpen) this.#terminal.restart();
    else this.#replay.load(null);
  }

  async run() {
    if (this.#terminal.isOpen) {
      this.#terminal.setOpen(false);
      this.writing.editor.area.focus();
    }
    this.#running.abort();
    const { signal } = (this.#running = new AbortController());
    const program = this.writing.program;
    const question = { ask: "run", place: this.#place, program, seed: Date.now() };
    try {
      /** @type {Findings} */
      let findings = await this.#backend.ask(question, signal);
      if (findings.is_pending) {
        this.#watch(findings, program);
        this.#sayPending();
        findings = await patiently(() => this.#backend.ask({ ...question, is_hard: true }, signal));
      }
      const { exercise, is_teachers: isTeachers } = this.#setup;
      const isTheTry = exercise !== null && !isTeachers && this.#backend.noteRun !== undefined;
      if (isTheTry) this.#backend.noteRun?.(exercise, program, findings);
      this.present(findings, program, isTheTry ? nextStep(findings) : []);
    } catch (error) {
      if (!signal.aborted) this.results.say("fail", messageOf(error));
    }
  }

  #sayPending() {
    const stop = button(tr("Stop checking", "Parar de verificar"), () => {
      this.#running.abort();
      byId("run").focus();
      this.results.say("unknown", tr("The check was stopped.", "A verificação foi interrompida."));
    });
    const words = tr("This one takes some thought. The result will come by itself.", "Este exige mais tempo. O resultado vem sozinho.");
    this.results.say("unknown", words, stop);
  }

  /**
   * @param {Findings} findings
   * @param {import("./backend.js").Program} program What they are about.
   * @param {Node[]} more
   */
  present(findings, program, more) {
    this.results.show(findings, more);
    if (!this.#terminal.isOpen) this.#watch(findings, program);
  }

  /**
   * @param {Findings} findings
   * @param {import("./backend.js").Program} program
   */
  #watch({ films, outcomes, worst, verdict, is_aimless: isAimless }, program) {
    [this.#films, this.#filmed] = [films, program.text];
    this.#maps.mark(isAimless ? [] : outcomes);
    if (outcomes[worst] !== outcomes[this.#maps.chosen]) this.#maps.choose(worst);
    this.#replay.onEnd = () => verdict === "pass" && !isAimless && !this.#terminal.isOpen && this.#sound.play(["pass"]);
    this.#playChosen();
    // On a phone the map is above the editor.
    byId(films.length > 0 ? "views" : "results").scrollIntoView({ block: "nearest" });
  }

  #playChosen() {
    const film = this.#films[this.#maps.chosen] ?? null;
    this.#replay.load(film);
    if (film) this.#replay.play();
  }

  async showModel() {
    const { model, problem } = await this.#backend.ask({ ask: "model", place: this.#place, program: this.writing.program });
    const text = make("textarea", { readOnly: true, rows: 22, wrap: "off", lang: "en", ariaLabel: "CSPm" }, String(model));
    if (problem) this.results.say("fail", problem);
    else openDialog(tr("The model in CSPm", "O modelo em CSPm"), text);
  }
}

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving
 */
export async function mountBench(backend, leaving) {
  const form = byId("bench");
  /** @type {Setup} */
  const setup = JSON.parse(form.dataset.setup ?? "");
  const bench = new Bench(backend, setup, leaving);
  /** @type {(id: string, act: () => Promise<unknown>) => void} */
  const on = (id, act) => document.getElementById(id)?.addEventListener("click", () => act().catch((error) => bench.results.say("fail", messageOf(error))));
  on("run", () => bench.run());
  on("show-model", () => bench.showModel());
  on("show-tries", () => showTries(backend, setup.exercise ?? "", (program) => bench.writing.take(program)));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    bench.run();
  });
  const office = setup.is_teachers ? undefined : backend.office;
  if (office && setup.exercise !== null) mountHandIn(office, setup.exercise, bench);

  await Promise.all([bench.writing.learn(), bench.isStale && bench.look()]);
  const { receipt } = setup;
  const program = bench.writing.program;
  if (receipt && office) office.result(receipt).then((findings) => showHandedIn(bench, receipt, findings, program));
  else if (receipt) bench.run();
}
