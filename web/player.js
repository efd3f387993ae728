// Plays the replays that gallery.rs writes into a page of their own. A pupil's text goes in only through textContent.
import { drawRun, readPose } from "./drawing.js";

/**
 * @typedef {object} Recording
 * @property {number} scene
 * @property {string[]} source
 * @property {number[][]} frames
 * @property {number | null} loop_start
 * @property {number[]} loop_lines
 * @property {string | null} note
 */

const data = (/** @type {string} */ id) => JSON.parse(document.getElementById(id)?.textContent ?? "{}");
const copy = (/** @type {string} */ id) => document.importNode(/** @type {HTMLTemplateElement} */ (document.getElementById(id)).content, true);
/** @type {(root: ParentNode, selector: string) => HTMLElement} */
const part = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));

/** @type {{ captions: string[], floors: number[][] }} */
const { captions, floors } = data("replay-shared");

/** @param {number[]} numbers */
function readFrame([line, x, y, heading, flags, deed, pose, ...cells]) {
  return { line, deed: captions[deed], pose: captions[pose], ...readPose([x, y, heading, flags], cells) };
}

/**
 * @param {HTMLElement} list
 * @param {Recording} replay
 */
function listSource(list, replay) {
  return replay.source.map((text, index) => {
    const item = list.appendChild(document.createElement("li"));
    item.textContent = text;
    item.classList.toggle("repeats", replay.loop_lines.includes(index + 1));
    return item;
  });
}

/** @param {Element} host */
function mount(host) {
  /** @type {Recording} */
  const replay = data(`replay-${host.getAttribute("data-replay")}`);
  const frames = replay.frames.map(readFrame);
  const last = frames.length - 1;
  const parts = copy("player");
  const [player, listing] = [part(parts, ".player"), part(parts, ".listing")];
  host.append(copy(`scene-${replay.scene}`));
  const map = part(host, ".run .map");
  map.after(player);
  part(host, ".aside").append(listing);

  const words = /** @type {Record<string, string>} */ (player.dataset);
  const [caption, play, loop, note] = [".caption", "[data-go=play]", ".loop", ".note"].map((it) => part(player, it));
  const slider = /** @type {HTMLInputElement} */ (part(player, "input"));
  const lines = listSource(part(listing, "ol"), replay);
  let at = 0, timer = 0;

  /** @param {number} index */
  function show(index) {
    const frame = frames[index];
    drawRun(map, floors[replay.scene], frames.slice(0, index + 1), replay.loop_start, Math.abs(index - at) === 1 ? 0.25 : 0);

    lines[frames[at].line - 1]?.removeAttribute("aria-current");
    const current = lines[frame.line - 1];
    current?.setAttribute("aria-current", "step");
    const view = part(listing, ".scroll");
    if (current) view.scrollTop = current.offsetTop - view.clientHeight / 2;

    const repeats = replay.loop_start !== null && index >= replay.loop_start ? ` (${words.loop})` : "";
    const deed = document.createElement("strong");
    deed.textContent = `${frame.line ? `${words.line} ${frame.line}${repeats}: ` : ""}${frame.deed} `;
    caption.replaceChildren(deed, frame.pose);
    slider.valueAsNumber = at = index;
    slider.setAttribute("aria-valuetext", `${index} ${words.of} ${last}`);
  }

  const following = () => (at < last ? at + 1 : replay.loop_start ?? last);

  /** @param {boolean} isPlaying */
  function setPlaying(isPlaying) {
    clearInterval(timer);
    timer = isPlaying ? setInterval(tick, last > 120 ? 120 : 450) : 0;
    play.textContent = isPlaying ? words.pause : words.play;
    // While it plays, captions come too fast to be read aloud.
    caption.setAttribute("aria-live", isPlaying ? "off" : "polite");
  }

  function tick() {
    if (at >= last - 1 && replay.loop_start === null) setPlaying(false);
    show(following());
  }

  /** @type {Record<string, () => number>} */
  const targets = { first: () => 0, back: () => Math.max(at - 1, 0), next: following, last: () => last };
  player.addEventListener("click", ({ target }) => {
    const go = target instanceof HTMLElement && target.dataset.go;
    if (!go) return;
    setPlaying(go === "play" && timer === 0);
    if (go !== "play") show(targets[go]());
    else if (timer !== 0 && at === last) show(0);
  });
  slider.addEventListener("input", () => {
    setPlaying(false);
    show(slider.valueAsNumber);
  });

  slider.max = String(last);
  loop.hidden = replay.loop_start === null;
  loop.style.width = `${(100 * (last - (replay.loop_start ?? 0) + 1)) / last}%`;
  note.hidden = !replay.note;
  note.textContent = replay.note;
  play.textContent = words.play;
  caption.setAttribute("aria-live", "off");
  show(last);
}

/**
 * A class's page may hold thousands, so each is built only when it comes into view.
 * @param {ParentNode} root
 */
function mountWithin(root) {
  for (const host of root.querySelectorAll("[data-replay]:empty")) {
    if (!host.closest("details:not([open])")) mount(host);
  }
}

function openLinked() {
  const linked = document.getElementById(location.hash.slice(1));
  if (!(linked instanceof HTMLDetailsElement)) return;
  linked.open = true;
  part(linked, "summary").focus();
}

document.addEventListener("toggle", ({ target }) => target instanceof Element && mountWithin(target), true);
addEventListener("hashchange", openLinked);
openLinked();
mountWithin(document);
