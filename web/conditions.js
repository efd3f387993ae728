// A goal's conditions, each with its hint. The common ones are chosen from a list.
import { button, byId, find, make } from "./dom.js";
import { tr } from "./words.js";

/**
 * @typedef {{ conditions: { text: string, hint: string }[], picture: string }} Goal
 * @typedef {{ words: string, write: (value: string) => string, detail?: string, usual?: string }} Kind
 */

/** @returns {Kind[]} */
function allKinds() {
  const place = { detail: tr("Place, or column,row", "Lugar, ou coluna,fileira"), usual: "1" };
  const command = { detail: tr("Command", "Comando"), usual: tr("repeat", "REPITA") };
  const spoken = (/** @type {string} */ value) => (/^-?\d+$/.test(value) ? value : `"${value.replaceAll('"', "")}"`);
  return [
    { words: tr("the robot ends at…", "o robô termine em…"), write: (value) => `at(${value})`, ...place },
    { words: tr("the robot passes by…", "o robô passe por…"), write: (value) => `visited(${value})`, ...place },
    { words: tr("the robot never bumps", "o robô nunca bata"), write: () => "not bumped" },
    { words: tr("the robot ends facing…", "o robô termine virado para o…"), write: (value) => `facing(${value})`, detail: tr("Direction", "Direção"), usual: tr("north", "norte") },
    { words: tr("the robot carries a beacon", "o robô carregue uma baliza"), write: () => "carrying" },
    { words: tr("no beacon is left", "não reste nenhuma baliza"), write: () => "beacons == 0" },
    { words: tr("the program says…", "o programa fale…"), write: (value) => `said(${spoken(value)})`, detail: tr("Text or number", "Texto ou número"), usual: "" },
    { words: tr("the robot takes at most…", "o robô dê no máximo…"), write: (value) => `steps <= ${value}`, detail: tr("Steps", "Passos"), usual: "20" },
    { words: tr("the program uses…", "o programa use…"), write: (value) => `uses(${value})`, ...command },
    { words: tr("the program does not use…", "o programa não use…"), write: (value) => `not uses(${value})`, ...command },
    { words: tr("only mazes with a way through count", "só contem os labirintos com caminho"), write: () => "assume(solvable)" },
    { words: tr("the program may go on for ever", "o programa possa não terminar"), write: () => "allow(endless)" },
  ];
}

export class Conditions {
  /** @type {Goal} */
  #goal = { conditions: [], picture: "" };
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    const [kinds, choice, value] = [allKinds(), find("#condition-kind", HTMLSelectElement), find("#condition-value", HTMLInputElement)];
    choice.replaceChildren(...kinds.map(({ words }) => make("option", {}, words)));
    const showDetail = () => {
      const { detail, usual } = kinds[choice.selectedIndex];
      byId("condition-detail").hidden = !detail;
      find("#condition-detail span", HTMLElement).textContent = detail ?? "";
      value.value = usual ?? "";
    };
    choice.onchange = showDetail;
    showDetail();
    byId("add-condition").onclick = () => {
      this.#goal.conditions.push({ text: kinds[choice.selectedIndex].write(value.value.trim()), hint: "" });
      this.#changed();
      find("#conditions li:last-child .hint", HTMLElement).focus();
    };
    byId("drop-picture").onclick = () => {
      this.#goal.picture = "";
      this.#changed();
      byId("take-goal").focus();
    };
  }

  /** @param {Goal} goal It is changed in place. */
  show(goal) {
    this.#goal = goal;
    byId("picture").hidden = !/^\s*(map|paint):/im.test(goal.picture);
    byId("conditions").replaceChildren(...goal.conditions.map((condition, index) => {
      const text = make("input", { type: "text", value: condition.text, ariaLabel: tr(`Condition ${index + 1}`, `Condição ${index + 1}`), spellcheck: false });
      const about = tr("Hint for whoever misses it", "Dica para quem não a cumprir");
      const hint = make("input", { type: "text", className: "hint", value: condition.hint, placeholder: about, ariaLabel: `${about}: ${condition.text}` });
      text.oninput = hint.oninput = () => Object.assign(condition, { text: text.value, hint: hint.value });
      const remove = button("×", () => {
        goal.conditions.splice(index, 1);
        this.#changed();
        byId("condition-kind").focus();
      });
      remove.ariaLabel = `${tr("Remove", "Remover")} ${condition.text}`;
      return make("li", {}, text, hint, remove);
    }));
  }

  #changed() {
    this.show(this.#goal);
    this.#onChange();
  }
}
