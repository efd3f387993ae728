// Runs the verifier, compiled to WebAssembly, off the page's thread. The first message is its module.

/** @typedef {{ memory: WebAssembly.Memory, room(length: number): number, answer(): number, answer_at(): number }} Exports */

/** @type {Exports} */
let verifier;

/** @param {string} message */
function answer(message) {
  const bytes = new TextEncoder().encode(message);
  const room = verifier.room(bytes.length) >>> 0;
  new Uint8Array(verifier.memory.buffer, room).set(bytes);
  const length = verifier.answer();
  const at = verifier.answer_at() >>> 0;
  return new TextDecoder().decode(new Uint8Array(verifier.memory.buffer, at, length));
}

onmessage = ({ data }) => {
  try {
    if (data instanceof WebAssembly.Module) verifier = /** @type {Exports} */ (new WebAssembly.Instance(data).exports);
    else postMessage(answer(data));
  } catch {
    // It has run out of memory, and can answer nothing more.
    postMessage(null);
  }
};
