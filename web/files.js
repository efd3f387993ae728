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
