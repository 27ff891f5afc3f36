// The one pool of worker threads, on Piscina. It starts on first use, grows on demand, and lets idle workers go; they
// never keep the process alive. A module's side of it is its worker.ts, whose default export comes from `serve`.
import { createRequire } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import type * as piscina from 'piscina';
import { isObject } from './check.js';
import { EnvironmentError } from './errors.js';
import { type Gate, abortError } from './gate.js';
import { packagePath } from './package-path.js';
import { type ClassTable, type Packed, pack, unpack } from './transfer.js';

/** Gates do the limiting, so this is only a backstop. */
const MOST_WORKERS = 1024;
const IDLE_MILLISECONDS = 10_000;

/** What a worker receives. */
export interface PoolRequest {
  input: Packed;
  progress: MessagePort | undefined;
}

interface Reply {
  isFailure: boolean;
  output: Packed;
}

export interface PoolJob {
  /** The public function, for messages. */
  where: string;
  /** The folder under lib/ whose worker.ts does the job. */
  worker: string;
  /** Copied before `runInPool` returns, so the caller may change it at once. */
  input: unknown;
  /** Holds the job back while too many like it are running. */
  gate: Gate;
  /** The classes that survive the trip; those of core by default. */
  classes?: ClassTable;
  /** Aborting rejects at once and ends the worker, as soon as any native call in it has returned. */
  signal?: AbortSignal;
  /** Receives what the worker reports. If it throws, the job is stopped and rejects with that exception. */
  onProgress?: (report: unknown) => void;
}

let pool: piscina.Piscina | undefined;

const loadPiscina = (): typeof piscina => createRequire(packagePath('package.json'))('piscina') as typeof piscina;

function startPool(): piscina.Piscina {
  const { Piscina } = loadPiscina();
  const started = new Piscina({
    minThreads: 0,
    maxThreads: MOST_WORKERS,
    idleTimeout: IDLE_MILLISECONDS,
    // The parent's flags may name a script to evaluate, which a worker would run again.
    execArgv: [],
    // A worker that waits on an atomic runs no event loop, and so would never free the memory of its last job.
    atomics: 'disabled',
    recordTiming: false,
  });
  // An idle worker that dies takes no job with it, and the pool replaces it.
  started.on('error', () => undefined);
  return started;
}

async function dispatch(job: PoolJob, input: Packed, buffers: ArrayBuffer[]): Promise<Reply> {
  const { where, signal, onProgress } = job;
  // Fetched here, since it would bring Node's streams into every import of the package.
  const { MessageChannel, receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
  const workers = (pool ??= startPool());
  const stop = new AbortController();
  const forward = (): void => stop.abort(abortError(signal as AbortSignal));
  if (signal?.aborted) forward();
  signal?.addEventListener('abort', forward, { once: true });
  const channel = onProgress && new MessageChannel();
  const report = (message: unknown): void => {
    try {
      if (!stop.signal.aborted) onProgress?.(message);
    } catch (error) {
      stop.abort(error);
    }
  };
  channel?.port1.on('message', report);
  try {
    const request: PoolRequest = { input, progress: channel?.port2 };
    const transferList = (channel ? [...buffers, channel.port2] : buffers) as never;
    const filename = packagePath(`dist/${job.worker}/worker.js`);
    const reply = (await workers.run(request, { filename, transferList, signal: stop.signal })) as Reply;
    // The reply can overtake the last reports, which travel on a port of their own.
    for (let last; channel && (last = receiveMessageOnPort(channel.port1));) report(last.message);
    stop.signal.throwIfAborted();
    return reply;
  } catch (cause) {
    stop.signal.throwIfAborted();
    throw new EnvironmentError(
      `${where}: the worker thread failed: ${String(isObject(cause) ? cause.message : cause)}`,
      { cause },
    );
  } finally {
    signal?.removeEventListener('abort', forward);
    channel?.port1.close();
  }
}

/** Runs a job on a worker thread. What the worker throws is thrown here; a worker that dies gives an `EnvironmentError`. */
export async function runInPool(job: PoolJob): Promise<unknown> {
  const { packed, buffers } = pack(job.where, job.input, job.classes);
  const { isFailure, output } = await job.gate.run(() => dispatch(job, packed, buffers), job.signal);
  const result = unpack(output, job.classes);
  if (isFailure) throw result;
  return result;
}

/** Makes the default export of a worker.ts from the function that does its jobs. */
export function serve<Input>(
  handle: (input: Input, report: (progress: unknown) => void) => unknown,
  classes?: ClassTable,
): (request: PoolRequest) => Promise<unknown> {
  return async ({ input, progress }) => {
    const { move, transferableSymbol, valueSymbol } = loadPiscina();
    const reply = (isFailure: boolean, value: unknown): unknown => {
      const { packed, buffers } = pack('worker', value, classes);
      const message: Reply = { isFailure, output: packed };
      return move({ [transferableSymbol]: buffers, [valueSymbol]: message } as never);
    };
    try {
      return reply(false, await handle(unpack(input, classes) as Input, (report) => progress?.postMessage(report)));
    } catch (error) {
      return reply(true, error);
    } finally {
      progress?.close();
    }
  };
}
