// A sound for each thing that the robot does, and its voice.
import { recall, remember } from "./memory.js";

/**
 * @typedef {object} Tone
 * @property {OscillatorType | "noise"} wave
 * @property {number} from In hertz.
 * @property {number} [to]
 * @property {number} seconds
 * @property {number} [delay]
 */

/** @type {Record<string, Tone[]>} */
const SOUNDS = {
  step: [{ wave: "triangle", from: 260, to: 190, seconds: 0.07 }],
  turn: [{ wave: "sine", from: 380, to: 720, seconds: 0.2 }],
  bump: [{ wave: "sawtooth", from: 130, to: 45, seconds: 0.3 }],
  paint: [{ wave: "noise", from: 2600, to: 1200, seconds: 0.14 }],
  beacon: [{ wave: "sine", from: 988, seconds: 0.14 }, { wave: "sine", from: 1480, seconds: 0.3, delay: 0.1 }],
  coin: [{ wave: "square", from: 1900, seconds: 0.03 }],
  pass: [523, 659, 784].map((from, index) => ({ wave: "triangle", from, seconds: 0.22, delay: index * 0.09 })),
};

export class Sound {
  #isOn = recall("sound", true);
  /** @type {AudioContext | undefined} */
  #context;

  /** @param {HTMLElement} toggle */
  constructor(toggle) {
    toggle.ariaPressed = String(this.#isOn);
    toggle.addEventListener("click", () => {
      this.#isOn = !this.#isOn;
      toggle.ariaPressed = String(this.#isOn);
      remember("sound", this.#isOn);
      this.hush();
    });
  }

  /**
   * One after another, over so many seconds.
   * @param {string[]} names
   */
  play(names, seconds = 0) {
    // A browser makes no sound before the user has done something.
    if (!this.#isOn || names.length === 0 || navigator.userActivation?.hasBeenActive === false) return;
    const context = (this.#context ??= new AudioContext());
    for (const [index, name] of names.entries()) {
      for (const tone of SOUNDS[name]) sound(context, tone, context.currentTime + (index * seconds) / names.length);
    }
  }

  /**
   * Returns about how many seconds it takes.
   * @param {string} words
   */
  speak(words) {
    if (!this.#isOn || !("speechSynthesis" in window)) return 0;
    this.hush();
    speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(words), { lang: document.documentElement.lang }));
    return Math.min(6, 0.5 + words.length * 0.07);
  }

  hush() {
    if ("speechSynthesis" in window) speechSynthesis.cancel();
  }
}

/**
 * @param {AudioContext} context
 * @param {Tone} tone
 * @param {number} time
 */
function sound(context, { wave, from, to = from, seconds, delay = 0 }, time) {
  const [start, end] = [time + delay, time + delay + seconds];
  const volume = new GainNode(context, { gain: 0 });
  volume.gain.setValueAtTime(0.001, start).exponentialRampToValueAtTime(0.2, start + 0.01).exponentialRampToValueAtTime(0.001, end);
  const pitched = wave === "noise" ? new BiquadFilterNode(context, { type: "bandpass" }) : new OscillatorNode(context, { type: wave });
  pitched.frequency.setValueAtTime(from, start).exponentialRampToValueAtTime(to, end);
  pitched.connect(volume).connect(context.destination);
  const source = pitched instanceof OscillatorNode ? pitched : noise(context, seconds, pitched);
  source.start(start);
  source.stop(end);
}

/**
 * @param {AudioContext} context
 * @param {number} seconds
 * @param {AudioNode} filter
 */
function noise(context, seconds, filter) {
  const buffer = context.createBuffer(1, Math.ceil(seconds * context.sampleRate), context.sampleRate);
  buffer.copyToChannel(Float32Array.from({ length: buffer.length }, () => Math.random() * 2 - 1), 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(filter);
  return source;
}
