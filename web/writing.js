// The program being written: its language, its draft, its mistakes, and its file.
import { Completion } from "./completion.js";
import { afterPause, announce, byId, find } from "./dom.js";
import { Editor } from "./editor.js";
import { chosenIn, download } from "./files.js";
import { recall, remember, signedIn } from "./memory.js";
import { mountReference } from "./reference.js";
import { messageOf, tr } from "./words.js";

/** @typedef {import("./backend.js").Program} Program */

export class Writing {
  editor = new Editor(find("#program", HTMLTextAreaElement));
  #completion = new Completion(this.editor);
  #choice = find("#language", HTMLSelectElement);
  /** @type {import("./editor.js").Remark | undefined} */
  #remark;
  #backend;
  #setup;
  #draftKey;
  /** Is given an example that the pupil has picked. */
  onExample = (/** @type {string} */ example) => this.editor.addLines(example);
  onLanguage = () => {};

  /**
   * @param {import("./backend.js").Backend} backend
   * @param {import("./bench.js").Setup} setup
   * @param {AbortSignal} leaving
   */
  constructor(backend, setup, leaving) {
    this.#backend = backend;
    this.#setup = setup;
    // Work on an old hand-in must not replace the exercise's newer draft.
    this.#draftKey = `draft:${signedIn()}:${setup.receipt ?? setup.exercise ?? ""}`;
    this.#choice.options[0].remove();
    const language = setup.is_language_set ? setup.language : recall("language", setup.language);
    const fresh = { text: setup.holds_work ? this.editor.text : setup.starters[language], language };
    const draft = (setup.holds_work && !setup.receipt) || setup.is_teachers ? fresh : recall(this.#draftKey, fresh);
    this.#select(draft.language);
    this.editor.text = draft.text;

    const area = this.editor.area;
    const read = afterPause(800, () => this.#read(), leaving);
    area.addEventListener("input", () => {
      this.#keepDraft();
      this.#showRemark(undefined);
      read();
    });
    area.addEventListener("keydown", (event) => event.key === "F8" && this.#goToMistake());
    byId("remark").onclick = () => this.#goToMistake();
    this.#choice.onchange = () => this.#changeLanguage();
    const file = find("#file", HTMLInputElement);
    byId("open").onclick = () => file.click();
    file.onchange = () => this.#open(file);
    byId("save").onclick = () => download(`${setup.exercise ?? tr("program", "programa")}.${this.#choice.value}`, this.editor.text);
  }

  /** @returns {Program} */
  get program() {
    return { text: this.editor.text, language: this.#choice.selectedOptions[0].dataset.id ?? "" };
  }

  /**
   * In place of the text, in a way that can be undone.
   * @param {Program} program
   */
  async take({ text, language }) {
    this.#select(language);
    this.editor.replace(text);
    await this.learn();
    this.onLanguage();
  }

  /** Asks for the words of the language that is chosen. */
  async learn() {
    const primer = await this.#backend.ask({ ask: "primer", language: this.program.language }).catch(() => null);
    if (!primer || !this.#choice.isConnected) return;
    this.editor.learn(primer);
    this.#completion.learn(primer);
    mountReference(primer, (example) => this.onExample(example));
    this.editor.area.placeholder = tr("Write here. For example: ", "Escreva aqui. Por exemplo: ") + primer.entries[0].example;
  }

  /** @param {string} language */
  #select(language) {
    this.#choice.selectedIndex = Math.max(0, [...this.#choice.options].findIndex((option) => option.dataset.id === language));
  }

  /** Starter code that has not been touched is no draft, and so follows the language. */
  #isUntouched() {
    return ["", ...Object.values(this.#setup.starters)].includes(this.editor.text);
  }

  #keepDraft() {
    if (this.#setup.is_teachers) return;
    const isStarter = this.editor.text === this.#setup.starters[this.program.language];
    remember(this.#draftKey, isStarter ? null : this.program);
  }

  async #changeLanguage() {
    const { language } = this.program;
    remember("language", language);
    if (this.#isUntouched()) this.editor.text = this.#setup.starters[language];
    this.#keepDraft();
    this.onLanguage();
    await this.learn();
    await this.#read();
  }

  async #read() {
    const program = this.program;
    const answer = await this.#backend.ask({ ask: "read", program }).catch(() => null);
    if (!answer || program.text !== this.editor.text || !this.#choice.isConnected) return;
    this.#showRemark(answer.remarks[0]);
    this.editor.underline(answer.remarks[0]);
  }

  /**
   * It is not announced, since that would talk over the pupil's typing.
   * @param {import("./editor.js").Remark | undefined} remark
   */
  #showRemark(remark) {
    this.#remark = remark;
    const tone = remark?.is_error ? "fail" : "unknown";
    Object.assign(byId("remark"), { textContent: remark?.words ?? "", className: `remark scripted ${remark ? tone : ""}` });
  }

  async #goToMistake() {
    await this.#read();
    if (this.#remark?.line) this.editor.goTo(this.#remark.line);
    announce(this.#remark?.words ?? tr("No mistake was found.", "Nenhum erro foi encontrado."));
  }

  /** @param {HTMLInputElement} input */
  async #open(input) {
    const [file] = await chosenIn(input);
    input.value = "";
    const answer = await this.#backend.ask({ ask: "open", file }).catch((error) => ({ problem: messageOf(error) }));
    if (!answer.problem) return this.take(answer);
    this.#showRemark({ is_error: true, words: answer.problem, line: null, column: 0, length: 0 });
    announce(answer.problem);
  }
}
