// Small helpers for the page. Anyone's own text goes into it only as text.
import { tr } from "./words.js";

/**
 * @template {Element} E
 * @param {string} selector
 * @param {new () => E} kind
 * @param {ParentNode} root
 * @returns {E}
 */
export function find(selector, kind, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @param {string} id */
export const byId = (id) => find(`#${id}`, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
export function button(label, onclick, className = "") {
  return make("button", { type: "button", className, onclick }, label);
}

/**
 * Only for what the verifier's templates wrote, which escape all that they are given.
 * @param {string} html
 */
export function rendered(html) {
  return make("template", { innerHTML: html }).content;
}

let announcing = 0;

/**
 * Has a screen reader say this once, and leaves the focus where it is.
 * @param {string} words
 */
export function announce(words) {
  const announcer = byId("announcer");
  // The same words are said again only if the region was empty in between.
  announcer.textContent = "";
  clearTimeout(announcing);
  announcing = setTimeout(() => (announcer.textContent = words), 60);
}

/**
 * Closing it gives the focus back.
 * @param {string} title
 * @param {...Node} content
 */
export function openDialog(title, ...content) {
  const dialog = make("dialog", { ariaLabel: title });
  const body = make("div", { className: "dialog-body", tabIndex: 0, role: "document", ariaLabel: title }, ...content);
  dialog.append(make("header", {}, make("h2", {}, title), button(tr("Close", "Fechar"), () => dialog.close())), body);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  body.focus();
  return dialog;
}

/**
 * A function that does `work` once it has not been called for so long.
 * @param {number} milliseconds
 * @param {() => unknown} work
 * @param {AbortSignal} leaving
 */
export function afterPause(milliseconds, work, leaving) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => leaving.aborted || work(), milliseconds);
  };
}

/** @param {number} milliseconds */
export function sleep(milliseconds) {
  return new Promise((wake) => setTimeout(wake, milliseconds));
}
