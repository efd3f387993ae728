// One worker that runs the verifier. It is started anew after it is stopped or runs out of memory.
import { tr } from "./words.js";

export class OutOfMemory extends Error {
  /** @param {number} done How many times the request was answered before. */
  constructor(done) {
    super(tr("There was not enough memory for this.", "Não houve memória suficiente para isto."));
    this.done = done;
  }
}

export class Verifier {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {string | undefined} The exercises that the worker has. */
  #loaded;
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve();
  #module;
  #script;
  #exercises;

  /**
   * @param {WebAssembly.Module} module
   * @param {string} script The address of worker.js.
   * @param {() => string} exercises Their zip as it is now, in base64.
   */
  constructor(module, script, exercises) {
    this.#module = module;
    this.#script = script;
    this.#exercises = exercises;
  }

  /** @param {string} bytes The exercises as this worker has just left them, which it need not be given again. */
  has(bytes) {
    this.#loaded = bytes;
  }

  /**
   * Requests are answered in turn. They are in offline.rs.
   * @param {object} request
   * @param {AbortSignal} [cancel] Stops the worker, if it is at this.
   * @param {number} [times] Each trip to the worker costs more than a small piece of work does.
   * @returns {Promise<any>}
   */
  ask(request, cancel, times) {
    const answer = this.#turn.then(async () => {
      cancel?.throwIfAborted();
      if (!this.#worker) {
        this.#worker = new Worker(this.#script);
        this.#worker.postMessage(this.#module);
        this.#loaded = undefined;
      }
      const bytes = this.#exercises();
      if (this.#loaded !== bytes) await this.#exchange(this.#worker, { load: { name: "exercises.zip", bytes } });
      this.#loaded = bytes;
      cancel?.throwIfAborted();
      return this.#exchange(this.#worker, request, cancel, times);
    });
    this.#turn = answer.catch(() => {});
    return answer;
  }

  /**
   * @param {Worker} worker
   * @param {object} request
   * @param {AbortSignal} [cancel]
   */
  #exchange(worker, request, cancel, times = 1) {
    return new Promise((resolve, reject) => {
      const stop = (/** @type {unknown} */ reason) => {
        worker.terminate();
        this.#worker = undefined;
        reject(reason);
      };
      const onCancel = () => stop(cancel?.reason);
      cancel?.addEventListener("abort", onCancel);
      worker.onmessage = ({ data }) => {
        cancel?.removeEventListener("abort", onCancel);
        if (typeof data === "number") stop(new OutOfMemory(data));
        else resolve(JSON.parse(data));
      };
      worker.onerror = () => stop(new OutOfMemory(0));
      worker.postMessage({ message: JSON.stringify({ lang: document.documentElement.lang, request }), times });
    });
  }
}
