// Zooms a map, and keeps a point of it in view.

/** A map opens close enough for a step to take so many pixels. */
const SMALLEST_STEP = 7;
const ROOMY_STEP = 26;

export class Camera {
  #svg;
  #whole;
  #zoom = 1;
  #x;
  #y;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.#svg = svg;
    this.#whole = { x, y, width, height };
    this.#x = x + width / 2;
    this.#y = y + height / 2;
    svg.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (buttons !== 1 || this.#zoom === 1) return;
      this.#x -= movementX / this.#scale();
      this.#y -= movementY / this.#scale();
      this.#aim();
    });
  }

  /**
   * Zooms in if the whole map would be too small to read.
   * @param {number} step In cells.
   */
  frame(step) {
    const pixels = this.#scale() * step;
    const smallest = step === 1 ? 2 * SMALLEST_STEP : SMALLEST_STEP / 2;
    if (this.#zoom === 1 && pixels > 0 && pixels < smallest) this.zoomBy(ROOMY_STEP / pixels);
  }

  /** @param {number} factor */
  zoomBy(factor) {
    const closest = Math.max(this.#whole.width, this.#whole.height) / 3;
    this.#zoom = Math.max(1, Math.min(closest, this.#zoom * factor));
    this.#aim();
  }

  /**
   * Moves only if the point is near an edge of the view, or beyond it.
   * @param {{ x: number, y: number }} point
   */
  follow({ x, y }) {
    const { width, height } = this.#svg.viewBox.baseVal;
    if (Math.abs(x - this.#x) > width * 0.3) this.#x = x;
    if (Math.abs(y - this.#y) > height * 0.3) this.#y = y;
    this.#aim();
  }

  /** Pixels to a cell. */
  #scale() {
    const { width, height } = this.#svg.getBoundingClientRect();
    return this.#zoom * Math.min(width / this.#whole.width, height / this.#whole.height);
  }

  #aim() {
    const whole = this.#whole;
    const [box, scale] = [this.#svg.getBoundingClientRect(), this.#scale()];
    if (!(scale > 0)) return;
    const [width, height] = [Math.min(whole.width, box.width / scale), Math.min(whole.height, box.height / scale)];
    this.#x = Math.max(whole.x + width / 2, Math.min(whole.x + whole.width - width / 2, this.#x));
    this.#y = Math.max(whole.y + height / 2, Math.min(whole.y + whole.height - height / 2, this.#y));
    this.#svg.setAttribute("viewBox", `${this.#x - width / 2} ${this.#y - height / 2} ${width} ${height}`);
    this.#svg.classList.toggle("zoomed", this.#zoom > 1);
  }
}
