// The list of exercises: which are passed, which is next, and a search.
import { afterPause, announce, byId, find, make } from "./dom.js";
import { fold, tr } from "./words.js";

/**
 * @param {import("./backend.js").Backend} backend
 * @param {AbortSignal} leaving
 */
export async function mountList(backend, leaving) {
  const cards = [...find(".exercises", HTMLElement).children].filter((card) => card instanceof HTMLElement);
  if (cards.length === 0) return;
  const search = find("#search", HTMLInputElement);
  const tellCount = afterPause(600, () => {
    const found = cards.filter((card) => !card.hidden).length;
    announce(tr(`Exercises found: ${found}.`, `Exercícios encontrados: ${found}.`));
  }, leaving);
  search.addEventListener("input", () => {
    const wanted = fold(search.value).split(" ");
    for (const card of cards) card.hidden = !wanted.every((word) => fold(`${card.dataset.id} ${card.textContent}`).includes(word));
    tellCount();
  });
  const tries = await backend.tries().catch(() => []);
  if (!leaving.aborted) showProgress(cards, tries.filter((it) => !it.void));
}

/**
 * @param {HTMLElement[]} cards
 * @param {import("./backend.js").Try[]} tries
 */
function showProgress(cards, tries) {
  let passed = 0;
  /** @type {HTMLElement | undefined} */
  let next;
  for (const card of cards) {
    const own = tries.filter((it) => it.exercise === card.dataset.id);
    const isDone = own.some((it) => it.verdict === "pass");
    const heading = find("h2", HTMLElement, card);
    if (isDone && "hasGoal" in card.dataset) {
      passed++;
      card.classList.add("pass");
      heading.append(" ", make("span", { className: "badge pass" }, tr("Passed", "Passou")));
    } else if (own.length > 0) {
      heading.append(" ", make("span", { className: "badge plain" }, tr(`Tries: ${own.length}`, `Tentativas: ${own.length}`)));
    }
    if (!isDone) next ??= card;
  }
  const total = cards.filter((card) => "hasGoal" in card.dataset).length;
  if (passed > 0) byId("progress").textContent = tr(`You have passed ${passed} of ${total}.`, `Você passou em ${passed} de ${total}.`);
  if (!next) return;
  next.classList.add("next");
  const link = find("a", HTMLAnchorElement, next);
  const opening = tries.length > 0 ? tr("Next:", "Próximo:") : tr("Start here:", "Comece aqui:");
  Object.assign(byId("up-next"), { href: link.href, textContent: `${opening} ${link.textContent}`, hidden: false });
}
