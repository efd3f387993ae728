// The panel that holds the verdict. Each is announced once, and none moves the focus.
import { announce, button, byId, make, openDialog, rendered } from "./dom.js";
import { tr } from "./words.js";

export class Results {
  #panel = byId("results");
  #goTo;

  /** @param {(line: number) => void} goTo */
  constructor(goTo) {
    this.#goTo = goTo;
    this.#addButtons(null, []);
  }

  /**
   * @param {import("./backend.js").Findings} findings
   * @param {Node[]} more Shown beside the buttons.
   */
  show(findings, more = []) {
    this.#panel.replaceChildren(rendered(findings.html));
    this.#addButtons(findings.line, more);
    const note = findings.verdict === "fail" ? findings.films[findings.worst]?.note : null;
    if (note) this.#panel.querySelector("#mending")?.append(` ${note}`);
    announce(findings.spoken);
  }

  /**
   * @param {"fail" | "unknown"} tone
   * @param {string} words
   * @param {...Node} more
   */
  say(tone, words, ...more) {
    const box = make("div", { className: `announcement ${tone}` }, make("h2", { id: "verdict" }, words));
    if (more.length > 0) box.append(make("div", { className: "row" }, ...more));
    this.#panel.replaceChildren(box);
    announce(words);
  }

  /**
   * @param {number | null} line
   * @param {Node[]} more
   */
  #addButtons(line, more) {
    const story = this.#panel.querySelector(".why > div");
    if (!story) return;
    story.parentElement?.remove();
    const title = tr("The whole story", "A história toda");
    const row = make("div", { className: "row" }, ...more, button(title, () => openDialog(title, story)));
    if (line) row.prepend(button(tr(`Go to line ${line}`, `Ir para a linha ${line}`), () => this.#goTo(line), "jump"));
    this.#panel.querySelector(".announcement")?.append(row);
  }
}
