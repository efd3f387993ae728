// The maps of the workbench. One is shown at a time, with its goal beside the statement.
import { Camera } from "./camera.js";
import { announce, button, byId, find, make, openDialog, rendered } from "./dom.js";
import { drawRun, readPose } from "./drawing.js";
import { Explorer } from "./explorer.js";
import { tr } from "./words.js";

/** One map, as view.rs wrote it. */
class View {
  /** @param {HTMLElement} section */
  constructor(section) {
    /** @type {{ tiles: import("./explorer.js").Tiles, floor: number[], pose: number[] }} */
    const { tiles, floor, pose } = JSON.parse(section.dataset.view ?? "");
    this.section = section;
    this.svg = find("svg", SVGSVGElement, section);
    this.step = tiles.size;
    this.start = { floor, poses: [readPose(pose)] };
    this.camera = new Camera(this.svg);
    this.explorer = new Explorer(this.svg, tiles);
    /** @type {import("./explorer.js").Now} */
    this.now = { robot: this.start.poses[0], floor: new Map() };
  }

  /**
   * @param {number[]} floor
   * @param {import("./drawing.js").Pose[]} past
   * @param {number | null} loopStart
   * @param {number} seconds
   */
  draw(floor, past, loopStart, seconds) {
    const robot = past[past.length - 1];
    this.now = { robot, floor: drawRun(find(".actual", SVGElement, this.svg), floor, past, loopStart, seconds) };
    this.camera.follow(robot);
  }
}

export class Maps {
  #host = byId("views");
  /** @type {View[]} */
  #views = [];
  #sound;
  /** @type {View | undefined} One of the views, or a member of its family. */
  shown;
  chosen = 0;
  /** Is told when the pupil picks another map. */
  onChoice = () => {};

  /** @param {import("./sound.js").Sound} sound */
  constructor(sound) {
    this.#sound = sound;
    Object.assign(this.#host, {
      tabIndex: 0,
      // Screen readers hand a slider the arrow keys. Orca enters and leaves an "application" in silence.
      role: "slider",
      ariaRoleDescription: tr("map", "mapa"),
      ariaValueNow: "0",
      ariaLabel: tr("The map. Explore it with the arrow keys. Home goes to the robot.", "O mapa. Explore-o com as setas. Home vai até o robô."),
    });
    this.#host.addEventListener("keydown", (event) => {
      if (this.shown && this.#tell(this.shown.explorer.press(event.key, this.shown.now))) event.preventDefault();
    });
    this.#host.addEventListener("click", ({ clientX, clientY }) => {
      const point = new DOMPoint(clientX, clientY).matrixTransform(this.shown?.svg.getScreenCTM()?.inverse());
      this.#tell(this.shown?.explorer.point(point, this.shown.now));
    });
    byId("zoom-in").onclick = () => this.#zoom(1.6);
    byId("zoom-out").onclick = () => this.#zoom(1 / 1.6);
    byId("show-words").onclick = () => {
      if (this.shown) openDialog(tr("The map in words", "O mapa em palavras"), this.#copyOf(".words > div"));
    };
    this.load(this.#host);
  }

  /** @param {ParentNode} parent Holds a section for each map. */
  load(parent) {
    this.#views = [...parent.children].filter((it) => it instanceof HTMLElement).map((section) => new View(section));
    const choices = this.#views.map(({ section }, index) =>
      button(section.dataset.name ?? "", () => {
        this.choose(index);
        this.onChoice();
      }),
    );
    byId("map-choice").replaceChildren(...(choices.length > 1 ? choices : []));
    this.choose(Math.min(this.chosen, Math.max(0, choices.length - 1)));
  }

  /** @param {string[]} outcomes For each map. */
  mark(outcomes) {
    for (const [index, choice] of [...byId("map-choice").children].entries()) {
      const outcome = outcomes[index];
      const words = { pass: tr("passed", "passou"), fail: tr("not yet", "ainda não") }[outcome] ?? tr("unknown", "indeterminado");
      choice.className = outcome ?? "";
      choice.ariaLabel = outcome ? `${choice.textContent}: ${words}` : null;
    }
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    for (const [place, choice] of [...byId("map-choice").children].entries()) choice.ariaPressed = String(place === index);
    this.#show(this.#views[index]);
  }

  /** @param {string | null} html A member of the chosen family, or else that map itself. */
  showMember(html) {
    this.#show(html ? new View(find("section", HTMLElement, rendered(html))) : this.#views[this.chosen]);
  }

  /** @param {View | undefined} view */
  #show(view) {
    this.shown = view;
    this.#host.replaceChildren(view?.section ?? make("p", { className: "quiet" }, tr("There is no map to show.", "Não há mapa para mostrar.")));
    byId("goal").hidden = !view;
    if (!view) return;
    find("#goal > div", HTMLElement).replaceChildren(this.#copyOf(".demands"));
    view.camera.frame(view.step);
    view.draw(view.start.floor, view.start.poses, null, 0);
  }

  /** @param {string} selector */
  #copyOf(selector) {
    return find(selector, HTMLElement, this.shown?.section).cloneNode(true);
  }

  /** @param {number} factor */
  #zoom(factor) {
    this.shown?.camera.zoomBy(factor);
    this.shown?.camera.follow(this.shown.now.robot);
  }

  /** @param {import("./explorer.js").Report | undefined} report */
  #tell(report) {
    if (!report) return false;
    this.shown?.camera.follow(report);
    this.#sound.play([report.sound]);
    byId("happening").textContent = report.words;
    byId("state").textContent = "";
    announce(report.words);
    return true;
  }
}
