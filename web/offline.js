// Where robo2csp.html starts. Its pages are the site's own, rendered by the verifier and named after the "#".
import { announce, byId } from "./dom.js";
import { recall, remember } from "./memory.js";
import { offlineBackend } from "./offline-backend.js";
import { mountPage } from "./pages.js";
import { isPortuguese } from "./words.js";

const root = document.documentElement;
root.lang = recall("lang", navigator.language.startsWith("pt") ? "pt-BR" : "en");
const backend = await offlineBackend();
let shown = new AbortController();

async function show() {
  shown.abort();
  const { signal } = (shown = new AbortController());
  const page = new DOMParser().parseFromString(await backend.page(), "text/html");
  if (signal.aborted) return;
  for (const unneeded of page.querySelectorAll("script, noscript")) unneeded.remove();
  document.title = page.title;
  document.body = page.body;
  scrollTo(0, 0);
  byId("other-lang").onclick = (event) => {
    event.preventDefault();
    remember("lang", (root.lang = isPortuguese() ? "en" : "pt-BR"));
    navigate();
  };
  const main = byId("main");
  document.querySelector(".skip")?.addEventListener("click", (event) => {
    event.preventDefault();
    Object.assign(main, { tabIndex: -1 }).focus();
  });
  await mountPage(backend, signal);
}

/** No page is loaded, so nothing else would tell a screen reader of the change. */
async function navigate() {
  await show();
  announce(document.title);
}

addEventListener("hashchange", navigate);
await show();
