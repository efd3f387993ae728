// Keeps the view of the class up to date, without moving the focus or the scroll.
import { announce, byId, find, rendered, sleep } from "./dom.js";
import { notify } from "./notice.js";
import { isPortuguese, localTime, tr } from "./words.js";

const PAUSE = 3000;

/** @param {ParentNode} root */
export function showLocalTimes(root) {
  for (const time of root.querySelectorAll("time")) time.textContent = localTime(time.dateTime);
}

export function mountClassView() {
  showLocalTimes(document);
  keepUp();
}

async function keepUp() {
  let wasLost = false;
  for (;;) {
    await sleep(PAUSE);
    if (document.hidden || !find("#is-live", HTMLInputElement).checked) continue;
    const path = `/teacher/live?version=${byId("live").dataset.version}&lang=${isPortuguese() ? "pt" : "en"}`;
    const response = await fetch(path).catch(() => null);
    const html = response?.ok ? await response.text().catch(() => null) : null;
    if (html) replace(rendered(html));
    if (wasLost !== (html === null)) {
      notify("fail", wasLost ? "" : tr("The site does not answer, so this view is out of date.", "O site não responde, então esta tela está desatualizada."));
    }
    wasLost = html === null;
  }
}

/** @param {DocumentFragment} fresh */
function replace(fresh) {
  const [old, focused] = [byId("live"), document.activeElement];
  const hadTrouble = document.getElementById("trouble") !== null;
  const scroll = document.getElementById("table")?.scrollLeft ?? 0;
  const hadFocus = old.contains(focused);
  showLocalTimes(fresh);
  old.replaceWith(fresh);
  const table = document.getElementById("table");
  table?.scrollTo({ left: scroll });
  if (hadFocus) {
    const twin = [...byId("live").querySelectorAll("a")].find((link) => link.href === /** @type {HTMLAnchorElement} */ (focused).href);
    (twin ?? table)?.focus({ preventScroll: true });
  }
  if (!hadTrouble) announce(document.querySelector("#trouble h2")?.textContent ?? "");
}
