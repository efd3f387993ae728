// Files to and from the user's computer.
import { make } from "./dom.js";

/** @typedef {{ name: string, bytes: string }} Upload `bytes` are in base64. */

/**
 * @param {Blob} file
 * @param {string} name
 * @returns {Promise<Upload>}
 */
export function toUpload(file, name) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name, bytes: String(reader.result).replace(/^[^,]*,?/, "") });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** @param {HTMLInputElement} input */
export function chosenIn(input) {
  return Promise.all([...(input.files ?? [])].map((file) => toUpload(file, file.name)));
}

/** @param {string} base64 */
export function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Upload} file */
export function downloadFile({ name, bytes }) {
  download(name, decoded(bytes));
}

/**
 * Gives `take` whatever is dropped on `target`. The files of a folder are named by their paths.
 * @param {HTMLElement} target
 * @param {(files: Upload[]) => unknown} take
 */
export function onDrop(target, take) {
  target.addEventListener("dragover", (event) => event.preventDefault());
  target.addEventListener("drop", async (event) => {
    event.preventDefault();
    event.stopPropagation();
    const items = [...(event.dataTransfer?.items ?? [])];
    const found = await Promise.all(items.map((item) => filesIn(item.webkitGetAsEntry() ?? item.getAsFile())));
    if (found.flat().length > 0) take(found.flat());
  });
}

/**
 * @param {FileSystemEntry | File | null} entry
 * @returns {Promise<Upload[]>}
 */
async function filesIn(entry) {
  if (!entry) return [];
  if (entry instanceof File) return [await toUpload(entry, entry.name)];
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [await toUpload(file, entry.fullPath.slice(1))];
  }
  const [reader, files] = [/** @type {FileSystemDirectoryEntry} */ (entry).createReader(), /** @type {Upload[]} */ ([])];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const children = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0) return files;
    files.push(...(await Promise.all(children.map(filesIn))).flat());
  }
}
