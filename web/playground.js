// The playground's own map.
import { afterPause, byId, find } from "./dom.js";
import { chosenIn } from "./files.js";
import { recall, remember } from "./memory.js";

export class Playground {
  #map = find("#map", HTMLTextAreaElement);
  #goal = find("#other-goal", HTMLTextAreaElement);
  /** @type {import("./files.js").Upload[]} */
  #files = [];

  /**
   * @param {() => unknown} onChange
   * @param {AbortSignal} leaving
   */
  constructor(onChange, leaving) {
    const { map, goal } = recall("own-map", { map: this.#map.value, goal: this.#goal.value });
    this.isRecalled = map !== this.#map.value || goal !== this.#goal.value;
    [this.#map.value, this.#goal.value] = [map, goal];
    const changed = afterPause(400, onChange, leaving);
    for (const area of [this.#map, this.#goal]) {
      area.addEventListener("input", () => {
        remember("own-map", { map: this.#map.value, goal: this.#goal.value });
        changed();
      });
    }
    const files = find("#world", HTMLInputElement);
    files.onchange = async () => {
      this.#files = await chosenIn(files);
      onChange();
    };
    const toggle = byId("change-map");
    toggle.onclick = () => {
      toggle.ariaExpanded = String(byId("own-map").classList.toggle("open"));
    };
  }

  get place() {
    return { own: { map: this.#map.value, goal: this.#goal.value, files: this.#files } };
  }
}
