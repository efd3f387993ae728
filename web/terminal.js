// Takes one command at a time, and answers it.
import { announce, byId, find, make } from "./dom.js";
import { messageOf, tr } from "./words.js";

/** @typedef {{ words: string, fate: string, film: import("./replay.js").Film | null, from: number, problem?: string }} Reply */

export class Terminal {
  #input = find("#command", HTMLInputElement);
  #dialogue = byId("dialogue");
  /** @type {string[]} The commands that were obeyed. */
  #obeyed = [];
  /** @type {string[]} The lines of a block that is still open. */
  #unfinished = [];
  #lastTyped = "";
  #seed = 0;
  #turn = Promise.resolve();
  #obey;
  #replay;
  isOpen = false;

  /**
   * @param {(earlier: string, command: string, seed: number) => Promise<Reply>} obey
   * @param {import("./replay.js").Replay} replay
   * @param {import("./editor.js").Editor} editor
   */
  constructor(obey, replay, editor) {
    this.#obey = obey;
    this.#replay = replay;
    byId("one-by-one").onclick = () => this.setOpen(!this.isOpen);
    byId("restart").onclick = () => announce(this.restart());
    byId("keep").onclick = () => {
      this.setOpen(false);
      editor.area.selectionStart = editor.text.length;
      editor.addLines(this.#obeyed.join("\n"));
    };
    this.#input.addEventListener("keydown", (event) => {
      if (event.key === "ArrowUp") this.#input.value = this.#lastTyped;
      else if (event.key === "Enter" && !event.ctrlKey) this.enter(this.#input.value);
      else return;
      event.preventDefault();
    });
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    if (isOpen === this.isOpen) return;
    this.isOpen = isOpen;
    byId("one-by-one").ariaPressed = String(isOpen);
    byId("editing").hidden = isOpen;
    byId("terminal").hidden = !isOpen;
    if (!isOpen) return;
    this.restart();
    this.#input.focus();
  }

  /** Returns what it says of that. */
  restart() {
    const words = tr("The robot is at the start. Type a command, and press Enter.", "O robô está no início. Digite um comando e tecle Enter.");
    [this.#obeyed, this.#unfinished, this.#seed] = [[], [], Date.now()];
    this.#dialogue.replaceChildren(make("li", { className: "quiet" }, words));
    this.#replay.load(null);
    return words;
  }

  /** @param {string} typed */
  enter(typed) {
    if (!typed.trim()) return;
    this.#input.value = "";
    this.#input.focus();
    this.#lastTyped = typed;
    // Each builds on those before it, however fast they are typed.
    this.#turn = this.#turn.then(() => this.#answer(typed));
  }

  /** @param {string} typed */
  async #answer(typed) {
    const command = [...this.#unfinished, typed].join("\n");
    const reply = await this.#obey(this.#obeyed.join("\n"), command, this.#seed).catch((error) => ({
      words: messageOf(error), fate: "refused", film: null, from: 0, problem: undefined,
    }));
    const isRefused = !["kept", "unfinished"].includes(reply.fate);
    let words = reply.problem ?? reply.words;
    // The fault may be in an earlier line of the block, and then nothing typed later could mend it.
    if (isRefused && this.#unfinished.splice(0).length > 0) words += tr(" Begin that block again.", " Comece esse bloco de novo.");
    if (reply.fate === "unfinished") this.#unfinished.push(typed);
    if (reply.fate === "kept") {
      this.#obeyed.push(command);
      this.#unfinished = [];
      // Its last frame is the end of a program, and here there is none.
      reply.film?.frames.pop();
      this.#replay.load(reply.film, reply.from - 1);
      this.#replay.play();
    }
    this.#dialogue.append(make("li", { className: isRefused ? "fail" : "" }, make("code", {}, typed), " ", make("span", {}, words)));
    this.#dialogue.scrollTop = this.#dialogue.scrollHeight;
    announce(words);
  }
}
