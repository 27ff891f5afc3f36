// Limits how many asynchronous jobs run at once. Each user of the worker pool has a gate of its own.
// A signal may serve any number of jobs, so Node's warning about its many listeners is turned off.
import { setMaxListeners } from 'node:events';

/** The error with which a promise rejects when its `signal` aborts, in the form of Node's own. */
export function abortError(signal: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: signal.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

/** Admits jobs in the order in which they arrive. */
export class Gate {
  readonly #limit: () => number;
  readonly #waiting = new Set<() => void>();
  #running = 0;

  /** `limit` is asked again at every admission, so it may change. */
  constructor(limit: () => number) {
    this.#limit = limit;
  }

  /** Runs `job` when its turn comes. If `signal` aborts before then, it never starts. */
  async run<Result>(job: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    if (signal?.aborted) throw abortError(signal);
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        this.#waiting.delete(enter);
        reject(abortError(signal as AbortSignal));
      };
      const enter = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      // Asked first, so that a limit that throws leaves no job waiting.
      const limit = this.#limit();
      if (signal) setMaxListeners(0, signal);
      signal?.addEventListener('abort', leave, { once: true });
      this.#waiting.add(enter);
      this.#admit(limit);
    });
    try {
      return await job();
    } finally {
      this.#running--;
      this.#admit(this.#limit());
    }
  }

  #admit(limit: number): void {
    for (const enter of this.#waiting) {
      if (this.#running >= limit) return;
      this.#waiting.delete(enter);
      this.#running++;
      enter();
    }
  }
}
