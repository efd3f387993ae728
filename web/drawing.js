// Draws a run on a map that svg.rs drew. The numbers are those of frames.rs.

/**
 * @typedef {object} Pose
 * @property {number} x In cells.
 * @property {number} y
 * @property {number} heading
 * @property {number} flags
 * @property {number[]} cells The x, y and marks of each cell that changed.
 *
 * @typedef {Map<string, number[]>} Floor The x, y and marks of each cell, by "x y".
 */

const CARRYING = 1, BUMPS = 2, JUMPS = 4;
export const WHITE = 1, BLACK = 2, BEACON = 4;

/**
 * @param {number[]} numbers
 * @param {number[]} cells
 * @returns {Pose}
 */
export function readPose([x, y, heading, flags], cells = []) {
  return { x: x / 100, y: y / 100, heading, flags, cells };
}

/**
 * Shows the last of `past`, and returns the floor as it then is.
 * @param {Element} map
 * @param {number[]} start The floor before the first.
 * @param {Pose[]} past
 * @param {number | null} loopStart
 * @param {number} seconds How long the robot takes to get there.
 */
export function drawRun(map, start, past, loopStart, seconds) {
  const floor = floorAfter(start, past);
  /** @type {(selector: string, outline: string) => void} */
  const draw = (selector, outline) => map.querySelector(selector)?.setAttribute("d", outline);
  /** @type {(bit: number, shape: (cell: number[]) => string) => string} */
  const marked = (bit, shape) => [...floor.values()].filter((cell) => cell[2] & bit).map(shape).join("");
  const spot = (/** @type {number[]} */ [x, y]) => `M${x}.2 ${y}.5a.3.3 0 0 0 .6 0a.3.3 0 0 0-.6 0z`;
  draw(".white", marked(WHITE, spot));
  draw(".black", marked(BLACK, spot));
  draw(".beacons", marked(BEACON, ([x, y]) => `M${x}.5 ${y}.12l.38.38-.38.38-.38-.38z`));

  const once = loopStart ?? past.length;
  draw(".trail", trail(past.slice(0, once)));
  draw(".looping", past.length > once ? trail(past.slice(once - 1)) : "");
  placeRobot(/** @type {SVGElement} */ (map.querySelector(".robot")), past[past.length - 1], seconds);
  return floor;
}

/**
 * @param {number[]} start
 * @param {Pose[]} past
 */
function floorAfter(start, past) {
  /** @type {Floor} */
  const floor = new Map();
  for (const { flags, cells } of [{ flags: 0, cells: start }, ...past]) {
    if (flags & JUMPS) floor.clear();
    for (let at = 0; at < cells.length; at += 3) floor.set(`${cells[at]} ${cells[at + 1]}`, cells.slice(at, at + 3));
  }
  return floor;
}

/** @param {Pose[]} poses */
function trail(poses) {
  return poses.map(({ x, y, flags }, index) => `${index === 0 || flags & JUMPS ? "M" : "L"}${x} ${y}`).join("");
}

/**
 * @param {SVGElement} robot
 * @param {Pose} pose
 * @param {number} seconds
 */
function placeRobot(robot, { x, y, heading, flags }, seconds) {
  // It turns the short way round, so its angle may leave 0 to 359.
  const before = Number(robot.dataset.angle ?? heading);
  const angle = before + ((((heading - before) % 360) + 540) % 360) - 180;
  robot.dataset.angle = String(angle);
  robot.classList.toggle("carrying", Boolean(flags & CARRYING));
  robot.classList.toggle("bumps", Boolean(flags & BUMPS));
  robot.style.transitionDuration = `${seconds}s`;
  robot.style.transform = `translate(${x}px, ${y}px) rotate(${angle}deg)`;
}
