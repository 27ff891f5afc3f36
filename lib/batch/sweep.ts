// One task over many inputs, with the results in input order whichever engine ran them.
import { resolve } from 'node:path';
import { stopError } from '../core/abort.js';
import { isObject } from '../core/check.js';
import { EnvironmentError, NumericalError } from '../core/errors.js';
import { decode } from './encoding.js';
import { type Folder, openFolder, storedInputs } from './folder/folder.js';
import { ResultWriter } from './folder/results.js';
import { type Settings, type SweepOptions, checkInputs, encodeInputs, readSettings, readWork } from './options.js';
import { progressReporter } from './progress.js';
import { runOnSlurm } from './slurm/engine.js';
import { runOnThreads } from './threads/engine.js';
import type { Done, Item, Work } from './work.js';

/** An input that still failed after its retries. */
export interface SweepFailure {
  /** The place of the input in the list, from 0. */
  index: number;
  /** Tells a failure from a result. */
  ok: false;
  /** What the task threw, with its name, message, stack and data. The library's errors keep their class. */
  error: Error;
}

/** What became of one input. */
export type SweepOutcome<Result = unknown> = { index: number; ok: true; result: Result } | SweepFailure;

/** Some inputs of a sweep failed. All the others were finished first. */
export class SweepError<Result = unknown> extends NumericalError {
  override readonly name = 'SweepError';
  readonly code = 'ERR_TASK';
  /** In input order, with `undefined` for each failure. */
  readonly results: (Result | undefined)[];
  /** In input order. */
  readonly failures: SweepFailure[];

  constructor(results: (Result | undefined)[], failures: SweepFailure[]) {
    const [{ index, error }] = failures;
    super(`sweep: ${failures.length} of ${results.length} inputs failed; the first is ${index}: ${error.message}`, {
      cause: error,
    });
    this.results = results;
    this.failures = failures;
  }
}

async function* inMemory(
  work: Work,
  items: AsyncIterable<Item>,
  total: number | undefined,
  settings: Settings,
): AsyncGenerator<Done, void> {
  const report = progressReporter(settings.onProgress, 0);
  const waiting = new Map<number, Done>();
  let [next, failed, isStopped] = [0, 0, false];
  for await (const batch of runOnThreads(work, items, settings.concurrency, settings.signal)) {
    for (const done of batch) {
      waiting.set(done[0], done);
      if (done[1] === 'error') failed++;
    }
    if ((isStopped = !report(next + waiting.size, failed, total))) break;
    for (let done; (done = waiting.get(next)); waiting.delete(next++)) yield done;
  }
  if (isStopped) {
    yield* [...waiting.values()].sort(([a], [b]) => a - b);
    throw stopError('sweep');
  }
  if (next !== total || next === 0) report(next, failed, next);
}

/** Runs the missing inputs of a folder on threads, and yields whenever more are stored. */
async function* fillOnThreads(
  work: Work,
  { directory, results, count }: Folder,
  { concurrency, signal }: Settings,
): AsyncGenerator<void, void> {
  if (results.done === count) return;
  async function* missing(): AsyncGenerator<Item, void> {
    for await (const [item] of storedInputs(directory)) if (!results.has(item[0])) yield item;
  }
  const writer = new ResultWriter(directory);
  try {
    for await (const done of runOnThreads(work, missing(), concurrency, signal)) {
      await writer.append(done);
      await results.refresh();
      yield;
    }
  } finally {
    await writer.close();
  }
}

async function* inFolder(
  work: Work,
  items: AsyncIterable<Item>,
  directory: string,
  settings: Settings,
): AsyncGenerator<Done, void> {
  const folder = await openFolder(directory, work, items);
  const { results, count } = folder;
  const { slurm: options = {}, concurrency, signal } = settings;
  const engine =
    settings.engine === 'slurm'
      ? runOnSlurm({ work, folder, options, concurrency, signal })
      : fillOnThreads(work, folder, settings);
  const report = progressReporter(settings.onProgress, results.done);
  try {
    for (let next = 0, isOver = false; !isOver; isOver = (await engine.next()).done ?? false) {
      if (!report(results.done, results.failed, count)) {
        await engine.return();
        for (; next < count; next++) if (results.has(next)) yield results.read(next);
        throw stopError('sweep');
      }
      while (results.has(next)) yield results.read(next++);
    }
    if (results.done < count)
      throw new EnvironmentError(`sweep: results went missing from ${directory} while it ran; run it again`);
  } finally {
    await engine.return().finally(() => folder.close());
  }
}

/**
 * As {@link sweep}, but yields each outcome in input order as soon as it is known, failures included, and keeps none, so
 * memory does not grow with the results. Inputs are read ahead. Leaving the loop early stops the work. If
 * `onProgress` stops it, every finished outcome is yielded first, so the last indices may have gaps.
 *
 * @example
 * for await (const outcome of sweepStream('task.mjs', inputs)) console.log(outcome.ok ? outcome.result : outcome.error);
 */
export async function* sweepStream<Result = unknown>(
  task: string | URL,
  inputs: Iterable<unknown> | AsyncIterable<unknown>,
  options?: SweepOptions,
): AsyncGenerator<SweepOutcome<Result>, void> {
  const settings = readSettings(options);
  const items = encodeInputs(checkInputs(inputs), settings.signal);
  const work = await readWork(task, settings);
  const total = 'length' in inputs && typeof inputs.length === 'number' ? inputs.length : undefined;
  const directory = settings.directory && resolve(settings.directory);
  try {
    for await (const [index, status, text] of directory
      ? inFolder(work, items, directory, settings)
      : inMemory(work, items, total, settings)) {
      yield status === 'ok'
        ? { index, ok: true, result: decode(text) as Result }
        : { index, ok: false, error: decode(text) as Error };
    }
  } catch (cause) {
    const isOurFile =
      directory && isObject(cause) && typeof cause.path === 'string' && cause.path.startsWith(directory);
    throw isOurFile
      ? new EnvironmentError(`sweep: cannot use ${directory}: ${String(cause.message)}`, { cause })
      : cause;
  }
}

/**
 * Runs the default export of the module `task` on every input, and gives the results in input order. A relative path
 * starts at the working directory. The results are the same, bit for bit, for every engine and concurrency.
 *
 * @throws SweepError if some inputs fail, once all the others have finished. It holds their results.
 * @throws AbortError if `signal` or `onProgress` stops it. Like a `SweepError`, it holds the `results` and `failures` so far.
 * @throws ArgumentError if `directory` holds another sweep, or another driver is using it.
 * @example
 * const results = await sweep('task.mjs', [{ rate: 1 }, { rate: 2 }], { seed: 7, directory: 'run-1' });
 */
export async function sweep<Result = unknown>(
  task: string | URL,
  inputs: Iterable<unknown> | AsyncIterable<unknown>,
  options?: SweepOptions,
): Promise<Result[]> {
  const results: (Result | undefined)[] = [];
  const failures: SweepFailure[] = [];
  try {
    for await (const outcome of sweepStream<Result>(task, inputs, options)) {
      while (results.length < outcome.index) results.push(undefined);
      results.push(outcome.ok ? outcome.result : undefined);
      if (!outcome.ok) failures.push(outcome);
    }
  } catch (error) {
    throw isObject(error) && error.code === 'ABORT_ERR' ? Object.assign(error, { results, failures }) : error;
  }
  if (failures.length > 0) throw new SweepError(results, failures);
  return results as Result[];
}
