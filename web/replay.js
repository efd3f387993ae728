// Plays a run on the map that is shown, and steps through it both ways.
import { announce, byId, find } from "./dom.js";
import { readPose } from "./drawing.js";
import { tr } from "./words.js";

/**
 * @typedef {object} Frame What film.rs writes. Words are places in the film's.
 * @property {number} line
 * @property {number[]} pose
 * @property {number} caption
 * @property {number} position
 * @property {number} variables
 * @property {number} calls
 * @property {number[]} [cells]
 * @property {string[]} [sounds]
 * @property {number} [speech]
 *
 * @typedef {object} Film
 * @property {Frame[]} frames
 * @property {string[]} words
 * @property {number[]} floor
 * @property {number | null} loop_start
 * @property {string | null} view
 * @property {string | null} note
 */

/** An endless run stops playing by itself after so many laps. */
const MOST_LAPS = 2;

export class Replay {
  #play = find("[data-go=play]", HTMLButtonElement);
  #slider = find("#moment", HTMLInputElement);
  #speed = find("#speed", HTMLSelectElement);
  /** @type {Film | null} */
  #film = null;
  /** @type {import("./drawing.js").Pose[]} */
  #poses = [];
  #at = 0;
  #timer = 0;
  #laps = 0;
  #maps;
  #sound;
  /** @type {(line: number) => void} Is told the line of each frame, or 0. */
  onLine = () => {};
  /** Is told when playing has reached the end. */
  onEnd = () => {};

  /**
   * @param {import("./maps.js").Maps} maps
   * @param {import("./sound.js").Sound} sound
   */
  constructor(maps, sound) {
    this.#maps = maps;
    this.#sound = sound;
    this.#play.onclick = () => (this.#timer ? this.#stepTo(this.#at) : this.play());
    find("[data-go=back]", HTMLElement).onclick = () => this.#stepTo(Math.max(0, this.#at - 1));
    find("[data-go=next]", HTMLElement).onclick = () => this.#stepTo(this.#following() ?? this.#at);
    this.#slider.oninput = () => {
      this.pause();
      this.#slider.ariaValueText = this.#show(this.#slider.valueAsNumber, 0);
    };
    this.load(null);
  }

  /**
   * @param {Film | null} film
   * @param {number} at
   */
  load(film, at = 0) {
    this.pause();
    this.#film = film;
    this.#poses = film?.frames.map((frame) => readPose(frame.pose, frame.cells)) ?? [];
    this.#slider.max = String(Math.max(0, this.#poses.length - 1));
    this.#maps.showMember(film?.view ?? null);
    this.#show(at, 0);
  }

  play() {
    if (!this.#film) return announce(this.#show(0, 0));
    if (this.#following() === null) this.#show(0, 0);
    this.#laps = 0;
    this.#play.textContent = tr("Pause", "Pausar");
    this.#timer = setTimeout(() => this.#advance(), this.#at === 0 ? 350 : 0);
  }

  pause() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#play.textContent = tr("Play", "Reproduzir");
  }

  #following() {
    return this.#at < this.#poses.length - 1 ? this.#at + 1 : this.#film?.loop_start ?? null;
  }

  #advance() {
    const next = this.#following();
    if (next !== null && next <= this.#at) this.#laps++;
    if (next === null || this.#laps > MOST_LAPS) {
      this.pause();
      return this.onEnd();
    }
    const seconds = this.#perform(next);
    this.#timer = setTimeout(() => this.#advance(), 1000 * seconds);
  }

  /** @param {number} index */
  #stepTo(index) {
    this.pause();
    if (this.#film && index !== this.#at && index === this.#following()) this.#perform(index);
    announce(this.#show(index, 0.2));
  }

  /**
   * Shows a frame with its sounds, and returns the seconds that it takes.
   * @param {number} index
   */
  #perform(index) {
    const { frames, words } = /** @type {Film} */ (this.#film);
    const { sounds = [], speech } = frames[index];
    const speed = Number(this.#speed.value) * (frames.length > 150 ? 2 : 1);
    const seconds = (sounds.length > 0 ? 0.25 + 0.13 * sounds.length : 0.2) / speed;
    this.#show(index, seconds * 0.9);
    this.#sound.play(sounds, seconds);
    return speech === undefined ? seconds : Math.max(0.8 / speed, this.#sound.speak(words[speech]));
  }

  /**
   * Returns the frame in words.
   * @param {number} index
   * @param {number} seconds
   */
  #show(index, seconds) {
    const film = this.#film;
    let [happening, state] = ["", tr("Run the program, and watch it here.", "Execute o programa e assista aqui.")];
    this.#slider.valueAsNumber = this.#at = film ? index : 0;
    if (film) {
      const { line, caption, position, variables, calls } = film.frames[index];
      const repeats = index >= (film.loop_start ?? Infinity) ? tr(", for ever", ", para sempre") : "";
      const note = index === 0 && film.note ? ` ${film.note}` : "";
      happening = (line ? `${tr("Line", "Linha")} ${line}${repeats}: ` : "") + film.words[caption] + note;
      state = [variables, calls, position].map((place) => film.words[place]).filter(Boolean).join(" ");
      this.#maps.shown?.draw(film.floor, this.#poses.slice(0, index + 1), film.loop_start, seconds);
    }
    this.onLine(film?.frames[index].line ?? 0);
    byId("happening").textContent = happening;
    byId("state").textContent = state;
    return `${happening} ${state}`.trim();
  }
}
