// A real textarea, with colour, line numbers and marks drawn behind it.
import { make } from "./dom.js";
import { fold } from "./words.js";

/**
 * @typedef {{ spelling: string, role: string, is_offered: boolean }} Word
 * @typedef {{ name: string, role: string, example: string, meaning: string, is_basic: boolean }} Entry
 * @typedef {{ comment: string, words: Word[], entries: Entry[] }} Primer What primer.rs writes.
 * @typedef {{ is_error: boolean, words: string, line: number | null, column: number, length: number }} Remark
 */

/** A longer text is shown without colour. */
const LONGEST_COLOURED = 40_000;
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;

export class Editor {
  #backdrop = make("div", { className: "backdrop" });
  /** @type {Map<string, string>} */
  #roles = new Map();
  #token = /$^/gu;
  /** @type {Remark | undefined} */
  #remark;
  #litLine = 0;

  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.area = area;
    area.before(make("div", { className: "window", ariaHidden: "true" }, this.#backdrop));
    area.classList.add("coloured");
    area.addEventListener("scroll", () => this.#follow());
    area.addEventListener("input", () => {
      [this.#remark, this.#litLine] = [undefined, 0];
      this.#paint();
    });
    area.addEventListener("beforeinput", (event) => event.inputType === "insertLineBreak" && this.#keepIndent(event));
    this.#paint();
  }

  get text() {
    return this.area.value;
  }

  /** Not as if typed: it cannot be undone, and is no new draft. */
  set text(text) {
    this.area.value = text;
    this.#paint();
  }

  /** @param {Primer} primer */
  learn({ comment, words }) {
    this.#roles = new Map(words.map(({ spelling, role }) => [fold(spelling), role]));
    this.#token = new RegExp(`(${comment})|(["“][^"”]*["”]?)|(\\d+)|(${WORD})(?=([ \\t]+${WORD})?)`, "gu");
    this.#paint();
  }

  /**
   * As if typed over the selection, so that it can be undone.
   * @param {string} text
   */
  type(text) {
    this.area.focus();
    if (!document.execCommand("insertText", false, text)) {
      this.area.setRangeText(text, this.area.selectionStart, this.area.selectionEnd, "end");
      this.area.dispatchEvent(new InputEvent("input", { bubbles: true }));
    }
  }

  /** @param {string} text */
  replace(text) {
    this.area.select();
    this.type(text);
  }

  /**
   * On lines of its own, after the line that the cursor is in.
   * @param {string} text
   */
  addLines(text) {
    const cursor = this.area.selectionEnd;
    const end = `${this.text}\n`.indexOf("\n", cursor);
    this.area.setSelectionRange(end, end);
    const line = this.lineSoFar();
    const indent = indentOf(line);
    this.type((line.trim() ? `\n${indent}` : "") + text.replaceAll("\n", `\n${indent}`));
  }

  lineSoFar() {
    const before = this.text.slice(0, this.area.selectionStart);
    return before.slice(before.lastIndexOf("\n") + 1);
  }

  /** @param {number} line */
  goTo(line) {
    const lines = this.text.split("\n").slice(0, line);
    const end = lines.join("\n").length;
    this.area.focus();
    this.area.setSelectionRange(end - lines[lines.length - 1].trimStart().length, end);
    this.#reveal(line);
  }

  /** @param {Remark | undefined} remark */
  underline(remark) {
    this.#remark = remark;
    this.#paint();
  }

  /** @param {number} line 0 for none. */
  light(line) {
    this.#backdrop.children[this.#litLine - 1]?.classList.remove("lit");
    this.#litLine = line;
    this.#backdrop.children[line - 1]?.classList.add("lit");
    this.#reveal(line);
  }

  /** @param {number} line */
  #reveal(line) {
    const row = this.#backdrop.children[line - 1];
    if (!(row instanceof HTMLElement)) return;
    const { scrollTop, clientHeight } = this.area;
    if (row.offsetTop < scrollTop || row.offsetTop + row.offsetHeight > scrollTop + clientHeight) {
      this.area.scrollTop = row.offsetTop - clientHeight / 2;
    }
  }

  /** @param {InputEvent} event */
  #keepIndent(event) {
    const indent = indentOf(this.lineSoFar());
    if (!indent) return;
    event.preventDefault();
    queueMicrotask(() => this.type(`\n${indent}`));
  }

  #follow() {
    this.#backdrop.style.transform = `translate(${-this.area.scrollLeft}px, ${-this.area.scrollTop}px)`;
  }

  #paint() {
    const isShort = this.text.length <= LONGEST_COLOURED;
    this.area.classList.toggle("coloured", isShort);
    const rows = isShort ? this.text.split("\n").map((line) => make("div", {}, ...this.#coloured(line))) : [];
    const remark = this.#remark;
    if (remark?.line && rows[remark.line - 1]) {
      const characters = [...this.text.split("\n")[remark.line - 1]];
      const marked = characters.slice(remark.column - 1, remark.column - 1 + remark.length).join("") || " ";
      const squiggle = make("span", { className: "squiggle" }, characters.slice(0, remark.column - 1).join(""), make("u", {}, marked));
      rows[remark.line - 1].prepend(squiggle);
      rows[remark.line - 1].classList.add(remark.is_error ? "fail" : "unknown");
    }
    rows[this.#litLine - 1]?.classList.add("lit");
    this.#backdrop.replaceChildren(...rows);
    this.#follow();
  }

  /** @param {string} line */
  #coloured(line) {
    const parts = [];
    let done = 0;
    for (const match of line.matchAll(this.#token)) {
      if (match.index < done) continue;
      const [, comment, text, number, word, next] = match;
      // Some keywords are two words.
      const token = next && this.#roles.has(fold(word + next)) ? word + next : match[0];
      const role = (comment && "comment") || (text && "text") || (number && "number") || this.#roles.get(fold(token));
      if (!role) continue;
      parts.push(line.slice(done, match.index), make("span", { className: `is-${role}` }, token));
      done = match.index + token.length;
    }
    return [...parts, line.slice(done)];
  }
}

/** @param {string} line */
function indentOf(line) {
  return line.slice(0, line.length - line.trimStart().length);
}
