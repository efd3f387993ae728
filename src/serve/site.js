
// Conveniences for the site's forms. Every page works without them.
(() => {
  const announcement = document.querySelector(".announcement");
  announcement?.focus();
  // So that reloading shows this submission again, and does not hand it in twice.
  const permalink = document.querySelector("[data-permalink]");
  if (permalink && location.pathname.startsWith("/exercises/")) history.replaceState(null, "", permalink.href);

  const editor = document.getElementById("program");
  if (!editor) return;
  const gutter = document.querySelector(".gutter");
  function number() {
    gutter.textContent = editor.value.split("\n").map((_, index) => index + 1).join("\n") + "\n\n";
    gutter.scrollTop = editor.scrollTop;
  }
  editor.addEventListener("input", number);
  editor.addEventListener("scroll", () => (gutter.scrollTop = editor.scrollTop));
  number();

  for (const place of document.querySelectorAll(".where[data-line]")) {
    if (place.dataset.file !== editor.dataset.file) continue;
    const button = Object.assign(document.createElement("button"), { type: "button", className: "jump", textContent: place.textContent });
    button.addEventListener("click", () => {
      const lines = editor.value.split("\n").slice(0, Number(place.dataset.line));
      const end = lines.join("\n").length;
      editor.focus();
      editor.setSelectionRange(end - lines.at(-1).length, end);
    });
    place.replaceChildren(button);
  }
})();
