// Stopping asynchronous work that has no partial result to return: by its signal, or by its `onProgress`.
import { abortError } from './gate.js';

/** The error with which a promise rejects when its `onProgress` returns `false`. It passes for that of an abort. */
export function stopError(where: string): Error {
  return Object.assign(new Error(`${where}: stopped by onProgress`), { name: 'AbortError', code: 'ABORT_ERR' });
}

/** Settles as `work` does, or rejects as soon as `signal` aborts. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal));
    signal.addEventListener('abort', abort);
    if (signal.aborted) abort();
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
