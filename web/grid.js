// Draws a map, by mouse or by keyboard.
import { announce, byId, find, make } from "./dom.js";
import { tr } from "./words.js";

/**
 * @typedef {{ rows: string[], paint: { x: number, y: number, is_white: boolean }[], preamble: string }} Drawing
 * @typedef {{ key: string, words: string, look: string, sign: string }} Tool `key` is its character in a map.
 */

const ROBOTS = "^>v<";
/** A larger map is not drawn. */
const LONGEST_SIDE = 60;
/** @type {Record<string, number[]>} */
const MOVES = { ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0] };
/** @type {Record<string, string>} */
const OTHER_KEYS = { "#": "A", ".": " ", Delete: " ", Backspace: " ", "@": "^" };

/** @returns {Tool[]} */
function allTools() {
  const headings = [tr("north", "norte"), tr("east", "leste"), tr("south", "sul"), tr("west", "oeste")];
  /** @type {(key: string, words: string, look: string, sign?: string) => Tool} */
  const tool = (key, words, look, sign = "") => ({ key, words, look, sign });
  return [
    tool("A", tr("Wall", "Parede"), "wall"),
    tool(" ", tr("Floor", "Chão"), "floor"),
    ...[...ROBOTS].map((key, index) => tool(key, tr(`Robot facing ${headings[index]}`, `Robô virado para o ${headings[index]}`), "robot", "▲▶▼◀"[index])),
    ...[..."123456789"].map((key) => tool(key, tr(`Place ${key}`, `Lugar ${key}`), "place", key)),
    tool("*", tr("Beacon", "Baliza"), "beacon", "◆"),
    tool("r", tr("Red box", "Caixa vermelha"), "red", "r"),
    tool("g", tr("Green box", "Caixa verde"), "green", "g"),
    tool("b", tr("Blue box", "Caixa azul"), "blue", "b"),
    tool("?", tr("Wall or floor", "Parede ou chão"), "maybe", "?"),
    tool("+", tr("Maybe the beacon", "Talvez a baliza"), "maybe", "+"),
    tool("w", tr("White paint", "Tinta branca"), "floor is-white"),
    tool("k", tr("Black paint", "Tinta preta"), "floor is-black"),
  ];
}

export class Grid {
  #table = find("#grid", HTMLTableElement);
  #sizes = ["#columns", "#rows"].map((id) => find(id, HTMLInputElement));
  #tools = allTools();
  #tool = "A";
  /** @type {Drawing} */
  #drawing = { rows: [], paint: [], preamble: "" };
  #at = [0, 0];
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    const offered = this.#tools.filter(({ key }) => !">v<456789".includes(key));
    byId("palette").replaceChildren(...offered.map(({ key, words, look, sign }) => {
      const choice = make("input", { type: "radio", name: "tool", value: key, checked: key === this.#tool, onchange: () => (this.#tool = key) });
      const swatch = make("span", { className: `tile tile-${look}`, ariaHidden: "true" }, sign);
      return make("label", { className: "check" }, choice, swatch, key === "^" ? tr("Robot", "Robô") : words);
    }));
    this.#table.addEventListener("pointerdown", (event) => this.#point(event, true));
    this.#table.addEventListener("pointerover", (event) => event.buttons === 1 && this.#point(event, false));
    this.#table.addEventListener("keydown", (event) => this.#press(event));
    for (const size of this.#sizes) size.addEventListener("change", () => this.#resize());
  }

  /** @param {Drawing | null} drawing It is changed in place. */
  show(drawing) {
    const rows = drawing?.rows ?? [];
    const [width, height] = [Math.max(0, ...rows.map((row) => row.length)), rows.length];
    const canDraw = drawing !== null && Math.max(width, height) <= LONGEST_SIDE;
    byId("drawing").hidden = !canDraw;
    byId("undrawable").hidden = canDraw;
    if (!canDraw) return;
    this.#drawing = drawing;
    [this.#sizes[0].valueAsNumber, this.#sizes[1].valueAsNumber] = [width, height];
    this.#table.replaceChildren(...rows.map(() => make("tr", {}, ...Array.from({ length: width }, () => make("td", { tabIndex: -1 })))));
    this.#at = [0, 0];
    this.#redraw();
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #cell(x, y) {
    return this.#table.rows[y]?.cells[x];
  }

  #redraw() {
    const { rows, paint } = this.#drawing;
    for (const [y, row] of [...this.#table.rows].entries()) {
      for (const [x, cell] of [...row.cells].entries()) {
        const glyph = rows[y][x] ?? " ";
        const tool = this.#toolFor(OTHER_KEYS[glyph] ?? glyph) ?? this.#tools[0];
        const spot = paint.find((it) => it.x === x && it.y === y);
        const coat = spot && this.#toolFor(spot.is_white ? "w" : "k");
        cell.className = `tile tile-${tool.look} ${coat?.look ?? ""}`.replace(" floor", "");
        cell.textContent = tool.sign;
        cell.ariaLabel = [tool.words, coat?.words, tr(`column ${x}, row ${y}`, `coluna ${x}, fileira ${y}`)].filter(Boolean).join(", ");
        cell.tabIndex = x === this.#at[0] && y === this.#at[1] ? 0 : -1;
      }
    }
  }

  /** @param {string} key */
  #toolFor(key) {
    return this.#tools.find((tool) => tool.key === key);
  }

  /**
   * @param {PointerEvent} event
   * @param {boolean} isFirst
   */
  #point({ target, pointerId }, isFirst) {
    if (!(target instanceof HTMLTableCellElement && target.parentElement instanceof HTMLTableRowElement)) return;
    // A finger would otherwise stay with the cell that it first touched.
    if (target.hasPointerCapture(pointerId)) target.releasePointerCapture(pointerId);
    this.#at = [target.cellIndex, target.parentElement.rowIndex];
    if (isFirst || this.#tool !== "^") this.#draw(this.#tool);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.ctrlKey && !event.altKey) return;
    const [move, typed] = [MOVES[event.key], [" ", "Enter"].includes(event.key) ? this.#tool : OTHER_KEYS[event.key] ?? event.key];
    if (move) {
      const next = [this.#at[0] + move[0], this.#at[1] + move[1]];
      if (this.#cell(next[0], next[1])) this.#at = next;
      this.#redraw();
      this.#cell(this.#at[0], this.#at[1]).focus();
    } else if (this.#toolFor(typed)) {
      this.#draw(typed);
      announce(this.#cell(this.#at[0], this.#at[1]).ariaLabel ?? "");
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {string} key */
  #draw(key) {
    const [[x, y], drawing] = [this.#at, this.#drawing];
    const was = drawing.rows[y][x] ?? " ";
    if ("wk A".includes(key)) drawing.paint = drawing.paint.filter((spot) => spot.x !== x || spot.y !== y);
    if ("wk".includes(key)) {
      drawing.paint.push({ x, y, is_white: key === "w" });
    } else {
      const facing = ROBOTS.indexOf(was === "@" ? "^" : was);
      const glyph = key === "^" && facing >= 0 ? ROBOTS[(facing + 1) % 4] : key;
      if (ROBOTS.includes(key) && !/^vary:.*start/m.test(drawing.preamble)) {
        drawing.rows = drawing.rows.map((row) => row.replace(/[@^>v<]/g, " "));
      }
      const row = drawing.rows[y].padEnd(x + 1);
      drawing.rows[y] = row.slice(0, x) + glyph + row.slice(x + 1);
    }
    this.#redraw();
    this.#onChange();
  }

  /** Columns and rows come and go before the last, so that an outer wall stays whole. */
  #resize() {
    const drawing = this.#drawing;
    const [width, height] = this.#sizes.map((size) => Math.min(LONGEST_SIDE, Math.max(2, size.valueAsNumber || 2)));
    const before = Math.max(...drawing.rows.map((row) => row.length));
    const isWall = (/** @type {string} */ row) => /^[A-Z]+$/.test(row);
    const rows = drawing.rows.map((row) => row.padEnd(before)).map((row) => row.slice(0, -1).padEnd(width - 1, isWall(row) ? "A" : " ").slice(0, width - 1) + row.slice(-1));
    const blank = isWall(rows[0]) ? `A${" ".repeat(width - 2)}A` : " ".repeat(width);
    drawing.rows = [...[...rows.slice(0, -1), ...Array(height).fill(blank)].slice(0, height - 1), rows[rows.length - 1]];
    drawing.paint = drawing.paint.filter(({ x, y }) => x < width && y < height);
    this.show(drawing);
    this.#onChange();
  }
}
