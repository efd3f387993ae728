// The teacher's list of exercises: order, remove, import and export.
import { announce, byId, find, rendered } from "./dom.js";
import { chosenIn, download, downloadFile, onDrop } from "./files.js";
import { answerOf, notify } from "./notice.js";
import { tr } from "./words.js";

/** @param {import("./backend.js").Backend} backend */
export function mountShelf(backend) {
  const main = byId("main");
  const ask = (/** @type {object} */ errand) => answerOf(backend.errand(errand));
  const redraw = async () => byId("shelf").replaceWith(find("#shelf", HTMLElement, rendered(await backend.page())));

  /** @param {import("./files.js").Upload[]} files */
  async function bringIn(files) {
    const answer = await ask({ ask: "import", files });
    if (!answer) return;
    await redraw();
    notify("pass", answer.words);
  }

  /**
   * @param {string | undefined} id
   * @param {"up" | "down"} way
   */
  async function move(id, way) {
    const answer = await ask({ ask: "move", id, is_up: way === "up" });
    if (!answer) return;
    await redraw();
    find(`.shelf li:nth-child(${answer.place}) [data-do=${way}]`, HTMLElement).focus();
    announce(tr(`It is now number ${answer.place}.`, `Agora é o número ${answer.place}.`));
  }

  /** @type {Record<string, (id: string | undefined, title: string) => unknown>} */
  const actions = {
    import: () => byId("imported").click(),
    up: (id) => move(id, "up"),
    down: (id) => move(id, "down"),
    async export(id) {
      const answer = await ask({ ask: "export", id });
      if (answer) downloadFile(answer.file);
    },
    async copy() {
      const answer = await ask({ ask: "export", is_for_pupils: true });
      if (answer && backend.copyWith) download(tr("robo2csp-for-pupils.html", "robo2csp-para-a-turma.html"), backend.copyWith(answer.file.bytes));
    },
    async remove(id, title) {
      if (!confirm(tr(`Take "${title}" away from pupils?`, `Retirar "${title}" da turma?`)) || !(await ask({ ask: "remove", id }))) return;
      await redraw();
      byId("new").focus();
      notify("pass", tr(`"${title}" was taken away.`, `"${title}" foi retirado.`));
    },
  };
  main.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    const item = target.closest("li");
    actions[target.dataset.do ?? ""]?.(item?.dataset.id, item?.querySelector("h2")?.textContent ?? "");
  });
  main.addEventListener("change", async ({ target }) => target instanceof HTMLInputElement && bringIn(await chosenIn(target)));
  onDrop(main, bringIn);
}
