// Runs the verifier, compiled to WebAssembly, off the page's thread. The first message is its module.

/** @typedef {{ memory: WebAssembly.Memory, room(length: number): number, answer(): number, answer_at(): number }} Exports */

/** @type {Exports} */
let verifier;

/**
 * The zip library imports a source of randomness, for passwords. Nothing here calls for it.
 * @param {WebAssembly.Module} module
 */
function start(module) {
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => {
      throw new Error(`${name} is not provided.`);
    };
  }
  verifier = /** @type {Exports} */ (new WebAssembly.Instance(module, imports).exports);
}

/** @param {string} message */
function answer(message) {
  const bytes = new TextEncoder().encode(message);
  const room = verifier.room(bytes.length) >>> 0;
  new Uint8Array(verifier.memory.buffer, room).set(bytes);
  const length = verifier.answer();
  const at = verifier.answer_at() >>> 0;
  return new TextDecoder().decode(new Uint8Array(verifier.memory.buffer, at, length));
}

// The reply is the last answer. If the memory runs out, it is the number of times that went well, and nothing follows it.
onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) return start(data);
  let done = 0;
  try {
    let last = "";
    for (; done < data.times; done++) last = answer(data.message);
    postMessage(last);
  } catch {
    postMessage(done);
  }
};
