// The commands of the pupil's language: the first few as keys under the editor, and all in a dialog.
import { button, byId, make, openDialog } from "./dom.js";
import { tr } from "./words.js";

/**
 * @param {import("./editor.js").Primer} primer
 * @param {(example: string) => void} use
 */
export function mountReference({ entries }, use) {
  // Whoever uses the keyboard has the dialog, and is spared these stops.
  const keys = entries.filter((entry) => entry.is_basic).map(({ name, role, example, meaning }) => {
    const key = make("span", { className: `key is-${role}`, title: meaning }, name);
    key.addEventListener("click", () => use(example));
    return key;
  });
  byId("keypad").replaceChildren(...keys);
  byId("show-commands").onclick = () => showAll(entries, use);
}

/**
 * @param {import("./editor.js").Entry[]} entries
 * @param {(example: string) => void} use
 */
function showAll(entries, use) {
  const groups = {
    command: tr("Things to do", "Coisas para fazer"),
    control: tr("Repeating, choosing and remembering", "Repetir, escolher e lembrar"),
    sensor: tr("Things to ask", "Coisas para perguntar"),
  };
  const item = (/** @type {import("./editor.js").Entry} */ { name, role, example, meaning }) => {
    const add = button(tr("Use", "Usar"), () => {
      dialog.close();
      use(example);
    });
    add.ariaLabel = `${add.textContent} ${name}`;
    const words = make("p", {}, make("code", { className: `is-${role}` }, name), " ", meaning);
    return make("li", {}, words, make("pre", {}, example), add);
  };
  const sections = Object.entries(groups).flatMap(([role, title]) => [
    make("h3", {}, title),
    make("ul", { className: "reference" }, ...entries.filter((entry) => entry.role === role).map(item)),
  ]);
  const keys = tr(
    "Ctrl+Enter runs the program. Ctrl+Space completes a word. F8 goes to the mistake and tells it. On the map, the arrow keys explore, and Home goes to the robot.",
    "Ctrl+Enter executa o programa. Ctrl+Espaço completa uma palavra. F8 vai até o erro e o explica. No mapa, as setas exploram, e Home vai até o robô.",
  );
  const dialog = openDialog(tr("Commands", "Comandos"), make("p", { className: "quiet" }, keys), ...sections);
}
