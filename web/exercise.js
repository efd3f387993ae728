// The exercise editor.
import { Conditions } from "./conditions.js";
import { afterPause, announce, button, byId, find, make } from "./dom.js";
import { Grid } from "./grid.js";
import { recall, remember } from "./memory.js";
import { answerOf, notify } from "./notice.js";
import { messageOf, tr } from "./words.js";

/**
 * @typedef {object} DraftMap What draft_map.rs reads.
 * @property {string} file
 * @property {boolean} is_hidden
 * @property {number} weight
 * @property {import("./grid.js").Drawing | null} drawing
 * @property {import("./conditions.js").Goal} goal
 *
 * @typedef {object} Draft What draft.rs reads.
 * @property {string | null} id
 * @property {string} title
 * @property {string} statement
 * @property {string | null} language
 * @property {string} typed_in
 * @property {Record<string, { starter: string, solution: string }>} code
 * @property {number} max_grade
 * @property {number | null} max_submissions
 * @property {DraftMap[]} maps
 *
 * @typedef {{ is_good: boolean, words: string }} Finding
 */

/** @returns {DraftMap} */
function blankMap() {
  const rows = ["AAAAAAAA", "A      A", "A      A", "A>     A", "AAAAAAAA"];
  return { file: "", is_hidden: false, weight: 1, drawing: { rows, paint: [], preamble: "" }, goal: { conditions: [], picture: "" } };
}

const CODE_FIELDS = /** @type {const} */ (["starter", "solution"]);
const field = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));

class ExerciseEditor {
  #grid = new Grid(() => this.#changed());
  #conditions = new Conditions(() => this.#changed());
  #chosen = 0;
  /** @type {(string[] | null)[]} The goal of each map, in words. */
  #demands = [];
  /** The draft whose faults the teacher has been told of on pressing Save. */
  #warnedOf = "";
  #backend;
  #draft;
  #key;
  #tryLater;

  /**
   * @param {import("./backend.js").Backend} backend
   * @param {Draft} draft
   * @param {string} key Where unsaved changes are kept.
   * @param {AbortSignal} leaving
   */
  constructor(backend, draft, key, leaving) {
    this.#backend = backend;
    this.#draft = draft;
    this.#key = key;
    this.#tryLater = afterPause(500, () => this.#try(), leaving);
    const { title, statement, language, max_grade: grade, max_submissions: most } = draft;
    const values = { "draft-title": title, statement, language, "max-grade": grade, "max-submissions": most };
    for (const [id, value] of Object.entries(values)) field(id).value = String(value ?? "");
    this.#showCode();
    const form = byId("draft");
    /** @type {Promise<void> | undefined} */
    let saving;
    form.addEventListener("input", () => this.#read());
    form.addEventListener("keydown", (event) => event.key === "Enter" && event.target instanceof HTMLInputElement && event.preventDefault());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      // A second click must not make a second exercise.
      saving ??= this.#save().then(() => void (saving = undefined));
    });
    byId("discard").onclick = () => remember(key, null);
    byId("take-goal").onclick = () => this.#takeGoal();
    byId("add-map").onclick = () => {
      const last = this.#map;
      const copy = last.drawing ? { ...structuredClone(last), file: "" } : blankMap();
      draft.maps.push(copy);
      this.#choose(draft.maps.length - 1);
      this.#changed();
      announce(tr(`Map ${draft.maps.length} starts as a copy.`, `O mapa ${draft.maps.length} começa como uma cópia.`));
    };
    byId("remove-map").onclick = () => {
      draft.maps.splice(this.#chosen, 1);
      this.#choose(0);
      this.#changed();
      byId("add-map").focus();
    };
    this.#choose(0);
    this.#try();
  }

  get #map() {
    return this.#draft.maps[this.#chosen];
  }

  #showCode() {
    const { language, typed_in: typedIn, code } = this.#draft;
    field("typed-in").value = typedIn;
    byId("typed-in-choice").hidden = language !== null;
    for (const key of CODE_FIELDS) {
      if (field(key).value !== code[typedIn][key]) field(key).value = code[typedIn][key];
    }
  }

  #read() {
    const shown = this.#draft.code[this.#draft.typed_in];
    for (const key of CODE_FIELDS) shown[key] = field(key).value;
    Object.assign(this.#draft, {
      title: field("draft-title").value,
      statement: field("statement").value,
      language: field("language").value || null,
      typed_in: field("language").value || field("typed-in").value,
      max_grade: Number(field("max-grade").value),
      max_submissions: Math.max(0, Math.floor(Number(field("max-submissions").value))) || null,
    });
    Object.assign(this.#map, { is_hidden: field("is-hidden").checked, weight: Number(field("weight").value) });
    this.#showCode();
    this.#listMaps();
    this.#changed();
  }

  #changed() {
    remember(this.#key, this.#draft);
    byId("save").textContent = tr("Save", "Salvar");
    this.#tryLater();
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    field("is-hidden").checked = this.#map.is_hidden;
    field("weight").valueAsNumber = this.#map.weight;
    this.#grid.show(this.#map.drawing);
    this.#conditions.show(this.#map.goal);
    this.#listMaps();
    this.#showDemands();
  }

  #listMaps() {
    const choices = this.#draft.maps.map(({ file, is_hidden: isHidden }, index) => {
      const stem = file.replace(/\.\w+$/, "") || String(index + 1);
      const name = (/^\d+$/.test(stem) ? `${tr("map", "mapa")} ${stem}` : stem) + (isHidden ? tr(" (hidden)", " (oculto)") : "");
      const choice = button(name, () => {
        this.#choose(index);
        find("#map-choice [aria-pressed=true]", HTMLElement).focus();
      });
      choice.ariaPressed = String(index === this.#chosen);
      return choice;
    });
    byId("map-choice").replaceChildren(...choices);
    byId("remove-map").hidden = choices.length === 1;
  }

  #showDemands() {
    const demands = this.#demands[this.#chosen] ?? [];
    const none = tr("No goal yet: a program has only to end.", "Ainda sem objetivo: basta o programa terminar.");
    byId("demands").replaceChildren(...(demands.length > 0 ? demands : [none]).map((words) => make("li", {}, words)));
  }

  async #takeGoal() {
    const map = this.#map;
    const errand = { ask: "take-goal", draft: this.#draft, map: this.#chosen, any_heading: field("any-heading").checked };
    const answer = await answerOf(this.#backend.errand(errand));
    if (!answer) return;
    // What a solution cannot tell, such as "not bumped", stays.
    const kept = map.goal.conditions.filter(({ text }) => !/^(said|at|facing|ignore)\(/.test(text));
    map.goal = { picture: answer.goal.picture, conditions: [...answer.goal.conditions, ...kept] };
    this.#conditions.show(this.#map.goal);
    this.#changed();
    await this.#try();
    announce(byId("demands").innerText);
  }

  /** @returns {Promise<{ findings: Finding[], problem?: string }>} */
  async #try() {
    const asked = JSON.stringify(this.#draft);
    const answer = await this.#backend.errand({ ask: "try", draft: this.#draft }).catch((error) => ({ problem: messageOf(error) }));
    /** @type {Finding[]} */
    const findings = answer.findings ?? [{ is_good: false, words: answer.problem }];
    if (asked === JSON.stringify(this.#draft) && document.getElementById("trial")) {
      byId("trial").replaceChildren(...findings.map(({ is_good: isGood, words }) => make("li", { className: isGood ? "pass" : "fail" }, words)));
      this.#demands = answer.demands ?? this.#demands;
      this.#showDemands();
    }
    return { findings, problem: answer.problem };
  }

  async #save() {
    const asked = JSON.stringify(this.#draft);
    const { findings, problem } = await this.#try();
    if (problem) return announce(problem);
    const faults = findings.filter((finding) => !finding.is_good).map((finding) => finding.words);
    if (faults.length > 0 && this.#warnedOf !== asked) {
      this.#warnedOf = asked;
      byId("save").textContent = tr("Save anyway", "Salvar mesmo assim");
      return announce(`${faults.join(" ")} ${tr("Press again to save anyway.", "Aperte de novo para salvar mesmo assim.")}`);
    }
    const saved = await answerOf(this.#backend.errand({ ask: "save", draft: this.#draft }));
    if (!saved) return;
    this.#draft.id = saved.id;
    remember(this.#key, null);
    location.href = byId("draft").dataset.shelf ?? "";
  }
}

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving
 */
export async function mountExercise(backend, leaving) {
  const id = byId("draft").dataset.id;
  const key = `exercise:${id ?? ""}`;
  /** @type {Draft | undefined} */
  const stored = (await answerOf(backend.errand({ ask: "draft", id })))?.draft;
  byId("draft").hidden = !stored;
  if (!stored) return;
  if (id === undefined) stored.maps.push(blankMap());
  const draft = recall(key, stored);
  new ExerciseEditor(backend, draft, key, leaving);
  if (draft !== stored) notify("unknown", tr("These are the changes that you had not saved.", "Estas são as alterações que você não tinha salvado."));
}
