// Offers the keywords that begin with what is being typed. No key is taken from the editor until the list is entered.
import { announce, make } from "./dom.js";
import { fold, tr } from "./words.js";

const MOST_OFFERS = 6;

export class Completion {
  #list = make("ul", { id: "offers", className: "offers", role: "listbox", hidden: true, ariaLabel: tr("Suggestions", "Sugestões") });
  /** @type {import("./editor.js").Primer} */
  #primer = { comment: "$^", words: [], entries: [] };
  /** @type {string[]} */
  #offers = [];
  #typed = "";
  #chosen = -1;
  #editor;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    const area = editor.area;
    area.after(this.#list);
    area.addEventListener("input", (event) => {
      const isTyping = event instanceof InputEvent && event.data?.length === 1;
      this.#offer(isTyping ? 2 : Infinity);
    });
    area.addEventListener("keydown", (event) => this.#press(event));
    for (const kind of ["blur", "click"]) area.addEventListener(kind, () => this.#offer(Infinity));
  }

  /** @param {import("./editor.js").Primer} primer */
  learn(primer) {
    this.#primer = primer;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const count = this.#offers.length;
    if (event.ctrlKey && event.key === " ") {
      this.#offer(0);
      this.#choose(0);
    } else if (count === 0 || ["Control", "Shift"].includes(event.key)) {
      return;
    } else if (event.key === "ArrowDown" || (event.key === "ArrowUp" && this.#chosen >= 0)) {
      this.#choose((this.#chosen + (event.key === "ArrowDown" ? 1 : count - 1)) % count);
    } else if (["Enter", "Tab"].includes(event.key) && this.#chosen >= 0 && !event.ctrlKey) {
      this.#accept(this.#offers[this.#chosen]);
    } else {
      this.#offer(Infinity);
      return;
    }
    event.preventDefault();
  }

  /** @param {number} fewest The letters that must have been typed. */
  #offer(fewest) {
    const line = this.#editor.lineSoFar();
    const isProse = new RegExp(this.#primer.comment, "u").test(line) || line.split('"').length % 2 === 0;
    const last = /[\p{L}\p{M}]*$/u.exec(line)?.[0] ?? "";
    const lastTwo = /[\p{L}\p{M}]+ [\p{L}\p{M}]*$/u.exec(line)?.[0];
    const starting = (/** @type {string} */ typed) =>
      this.#primer.words.filter((word) => word.is_offered && fold(word.spelling).startsWith(fold(typed))).map((word) => word.spelling);
    this.#typed = lastTwo && starting(lastTwo).length > 0 ? lastTwo : last;
    const offers = isProse || this.#typed.length < fewest ? [] : starting(this.#typed);
    const isWhole = fewest > 0 && offers.some((offer) => fold(offer) === fold(this.#typed));
    this.#offers = isWhole ? [] : offers.slice(0, MOST_OFFERS);
    this.#chosen = -1;
    this.#list.hidden = this.#offers.length === 0;
    this.#list.replaceChildren(...this.#offers.map((offer) => this.#item(offer)));
    if (!this.#list.hidden) this.#place(line.length - this.#typed.length);
  }

  /** @param {string} offer */
  #item(offer) {
    const item = make("li", { role: "option", ariaSelected: "false" }, make("code", {}, offer), " ", this.#meaning(offer));
    item.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      this.#accept(offer);
    });
    return item;
  }

  /** @param {string} offer */
  #meaning(offer) {
    return this.#primer.entries.find((entry) => entry.name === offer)?.meaning ?? "";
  }

  /** @param {number} column */
  #place(column) {
    const area = this.#editor.area;
    const lines = area.value.slice(0, area.selectionStart).split("\n").length;
    const { lineHeight, paddingTop } = getComputedStyle(area);
    const below = parseFloat(paddingTop) + lines * parseFloat(lineHeight) - area.scrollTop;
    // It must not cover the buttons under the editor.
    const fits = below + this.#list.offsetHeight <= area.clientHeight;
    this.#list.style.top = `${fits ? below : below - parseFloat(lineHeight) - this.#list.offsetHeight}px`;
    this.#list.style.left = `min(${column + 5}ch, 25%)`;
  }

  /**
   * It is spoken, and the focus stays in the text, where a screen reader's user expects it.
   * @param {number} index
   */
  #choose(index) {
    const offer = this.#offers[index];
    if (!offer) return announce(tr("No suggestion.", "Nenhuma sugestão."));
    this.#chosen = index;
    for (const [place, item] of [...this.#list.children].entries()) item.ariaSelected = String(place === index);
    announce(`${offer}. ${this.#meaning(offer)} ${index + 1} ${tr("of", "de")} ${this.#offers.length}.`);
  }

  /** @param {string} offer */
  #accept(offer) {
    const area = this.#editor.area;
    area.selectionStart -= this.#typed.length;
    this.#editor.type(offer);
  }
}
