// Plays the replays that gallery.rs writes. A pupil's text goes into the page only through textContent.
"use strict";
(() => {
  const CARRYING = 1, BUMPS = 2, JUMPS = 4;
  const WHITE = 1, BLACK = 2, BEACON = 4;
  const data = (id) => JSON.parse(document.getElementById(id).textContent);
  const copy = (id) => document.getElementById(id).content.cloneNode(true);
  if (!document.getElementById("replay-shared")) return;
  const { captions, floors } = data("replay-shared");

  function readFrame([line, x, y, heading, flags, deed, pose, ...cells]) {
    return { line, x: x / 100, y: y / 100, heading, flags, deed: captions[deed], pose: captions[pose], cells };
  }

  function mark(floor, cells) {
    for (let i = 0; i < cells.length; i += 3) floor.set(`${cells[i]} ${cells[i + 1]}`, cells.slice(i, i + 3));
  }

  function drawFloor(map, replay, frames) {
    const floor = new Map();
    mark(floor, floors[replay.scene]);
    for (const frame of frames) {
      if (frame.flags & JUMPS) floor.clear();
      mark(floor, frame.cells);
    }
    const draw = (selector, bit, shape) => {
      const marked = [...floor.values()].filter((cell) => cell[2] & bit);
      map.querySelector(selector).setAttribute("d", marked.map(shape).join(""));
    };
    const spot = ([x, y]) => `M${x}.2 ${y}.5a.3.3 0 0 0 .6 0a.3.3 0 0 0-.6 0z`;
    draw(".white", WHITE, spot);
    draw(".black", BLACK, spot);
    draw(".beacons", BEACON, ([x, y]) => `M${x}.5 ${y}.12l.38.38-.38.38-.38-.38z`);
  }

  function drawTrail(map, replay, frames) {
    const line = (part) => part.map((frame, i) => `${i === 0 || frame.flags & JUMPS ? "M" : "L"}${frame.x} ${frame.y}`).join("");
    const loopStart = replay.loop_start ?? frames.length;
    map.querySelector(".trail").setAttribute("d", line(frames.slice(0, loopStart)));
    map.querySelector(".looping").setAttribute("d", frames.length > loopStart ? line(frames.slice(loopStart - 1)) : "");
  }

  function listSource(list, replay) {
    return replay.source.map((text, index) => {
      const item = list.appendChild(document.createElement("li"));
      item.textContent = text;
      item.classList.toggle("repeats", replay.loop_lines.includes(index + 1));
      return item;
    });
  }

  function mount(host) {
    const replay = data(`replay-${host.dataset.replay}`);
    const frames = replay.frames.map(readFrame);
    const last = frames.length - 1;
    const [player, listing] = copy("player").children;
    host.append(copy(`scene-${replay.scene}`));
    const map = host.querySelector(".run .map");
    map.after(player);
    host.querySelector(".aside").append(listing);

    const words = player.dataset;
    const [slider, caption, play, loop, note] = ["input", ".caption", "[data-go=play]", ".loop", ".note"].map((it) => player.querySelector(it));
    const robot = map.querySelector(".robot");
    const lines = listSource(listing.querySelector("ol"), replay);
    let at = 0, angle = frames[0].heading, timer = null;

    function show(index) {
      const frame = frames[index];
      const past = frames.slice(0, index + 1);
      drawFloor(map, replay, past);
      drawTrail(map, replay, past);
      angle += ((((frame.heading - angle) % 360) + 540) % 360) - 180;
      robot.classList.toggle("gliding", Math.abs(index - at) === 1);
      robot.classList.toggle("carrying", Boolean(frame.flags & CARRYING));
      robot.classList.toggle("bumps", Boolean(frame.flags & BUMPS));
      robot.style.transform = `translate(${frame.x}px, ${frame.y}px) rotate(${angle}deg)`;

      lines[frames[at].line - 1]?.removeAttribute("aria-current");
      const current = lines[frame.line - 1];
      current?.setAttribute("aria-current", "step");
      const view = listing.querySelector(".scroll");
      if (current) view.scrollTop = current.offsetTop - view.clientHeight / 2;

      const repeats = replay.loop_start !== null && index >= replay.loop_start ? ` (${words.loop})` : "";
      const deed = document.createElement("strong");
      deed.textContent = `${frame.line ? `${words.line} ${frame.line}${repeats}: ` : ""}${frame.deed} `;
      caption.replaceChildren(deed, frame.pose);
      slider.value = at = index;
      slider.setAttribute("aria-valuetext", `${index} ${words.of} ${last}`);
    }

    const following = () => (at < last ? at + 1 : replay.loop_start ?? last);

    function setPlaying(isPlaying) {
      clearInterval(timer);
      timer = isPlaying ? setInterval(tick, last > 120 ? 120 : 450) : null;
      play.textContent = isPlaying ? words.pause : words.play;
      // While it plays, captions come too fast to be read aloud.
      caption.setAttribute("aria-live", isPlaying ? "off" : "polite");
    }

    function tick() {
      if (at >= last - 1 && replay.loop_start === null) setPlaying(false);
      show(following());
    }

    const targets = { first: () => 0, back: () => Math.max(at - 1, 0), next: following, last: () => last };
    player.addEventListener("click", ({ target }) => {
      const go = target.dataset.go;
      if (!go) return;
      setPlaying(go === "play" && timer === null);
      if (go !== "play") show(targets[go]());
      else if (timer !== null && at === last) show(0);
    });
    slider.addEventListener("input", () => {
      setPlaying(false);
      show(Number(slider.value));
    });

    slider.max = last;
    loop.hidden = replay.loop_start === null;
    loop.style.width = `${(100 * (last - replay.loop_start + 1)) / last}%`;
    note.hidden = !replay.note;
    note.textContent = replay.note;
    play.textContent = words.play;
    caption.setAttribute("aria-live", "off");
    show(last);
    setTimeout(() => caption.setAttribute("aria-live", timer === null ? "polite" : "off"));
  }

  // A class's page may hold thousands, so each is built only when it comes into view.
  function mountWithin(root) {
    for (const host of root.querySelectorAll("[data-replay]:empty")) {
      if (!host.closest("details:not([open])")) mount(host);
    }
  }

  function openLinked() {
    const linked = document.getElementById(location.hash.slice(1));
    if (linked?.tagName !== "DETAILS") return;
    linked.open = true;
    linked.querySelector("summary").focus();
  }

  document.addEventListener("toggle", ({ target }) => mountWithin(target), true);
  addEventListener("hashchange", openLinked);
  openLinked();
  mountWithin(document);
})();
