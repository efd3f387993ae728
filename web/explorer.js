// Walks a cursor over a map, and tells what is on each tile.
import { BEACON, BLACK, WHITE } from "./drawing.js";
import { tr } from "./words.js";

/**
 * @typedef {object} Tiles What tiles.rs writes.
 * @property {number} x
 * @property {number} y
 * @property {number} size
 * @property {string[]} columns
 * @property {string[]} rows
 * @property {string[]} grid
 * @property {{ words: string, is_solid: boolean }[]} kinds
 *
 * @typedef {{ words: string, sound: string, x: number, y: number }} Report
 * @typedef {{ robot: import("./drawing.js").Pose, floor: import("./drawing.js").Floor }} Now
 */

/** @type {Record<string, number[]>} */
const MOVES = { ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0] };

export class Explorer {
  #tiles;
  #cursor = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  /** @type {number[] | undefined} The column and the row. At first it is with the robot. */
  #at;

  /**
   * @param {SVGSVGElement} svg
   * @param {Tiles} tiles
   */
  constructor(svg, tiles) {
    this.#tiles = tiles;
    this.#cursor.classList.add("cursor");
    svg.append(this.#cursor);
  }

  /**
   * Nothing, for a key that is not the explorer's.
   * @param {string} key
   * @param {Now} now
   */
  press(key, now) {
    const robot = this.#tileOf(now.robot);
    if (key === "Home") return this.#visit(robot, now);
    const [column, row] = this.#at ?? robot;
    return MOVES[key] && this.#visit([column + MOVES[key][0], row + MOVES[key][1]], now);
  }

  /**
   * @param {{ x: number, y: number }} point
   * @param {Now} now
   */
  point(point, now) {
    return this.#visit(this.#tileOf(point), now);
  }

  /** @param {{ x: number, y: number }} point */
  #tileOf({ x, y }) {
    const tiles = this.#tiles;
    return [x - tiles.x, y - tiles.y].map((cells) => Math.floor((cells - 0.5) / tiles.size + 0.5));
  }

  /**
   * @param {number[]} tile
   * @param {Now} now
   * @returns {Report}
   */
  #visit([column, row], { robot, floor }) {
    const { columns, rows, grid, kinds, size } = this.#tiles;
    const [x, y] = [this.#tiles.x + column * size, this.#tiles.y + row * size];
    if (!columns[column] || !rows[row]) return { words: tr("The edge of the map.", "A borda do mapa."), sound: "bump", x, y };
    this.#at = [column, row];
    for (const [name, value] of Object.entries({ x: x + (1 - size) / 2, y: y + (1 - size) / 2, width: size, height: size })) {
      this.#cursor.setAttribute(name, String(value));
    }
    const kind = kinds[grid[row].charCodeAt(column) - "a".charCodeAt(0)] ?? kinds[0];
    const marks = floor.get(`${x} ${y}`)?.[2] ?? 0;
    const found = [
      String(this.#tileOf(robot)) === String(this.#at) && tr("the robot", "o robô"),
      marks & BEACON && tr("a beacon", "uma baliza"),
      marks & WHITE && tr("white paint", "tinta branca"),
      marks & BLACK && tr("black paint", "tinta preta"),
      kind.words,
    ];
    const words = found.filter(Boolean).join(", ") || tr("free", "livre");
    const sound = (kind.is_solid && "bump") || (marks & BEACON && "beacon") || (marks && "paint") || "step";
    return { words: `${words[0].toUpperCase()}${words.slice(1)}; ${columns[column]}, ${rows[row]}.`, sound, x, y };
  }
}
