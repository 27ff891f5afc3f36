// The arguments of a sweep.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { checkFunction, checkSignal, checkString, integerIn, invalid, isObject, oneOf } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { abortError } from '../core/gate.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import { type Seed, checkSeed } from '../random/seeding.js';
import { encode } from './encoding.js';
import type { SweepProgress } from './progress.js';
import { type SlurmOptions, checkSlurmOptions } from './slurm/commands.js';
import { digestFile } from './task-file.js';
import type { Item, Work } from './work.js';

/** Options of `sweep` and `sweepStream`. */
export interface SweepOptions {
  /** `'threads'`, the default, runs here; `'slurm'` submits job arrays, and needs a `directory` that the cluster shares. */
  engine?: 'threads' | 'slurm';
  /** Where finished results are stored, so that running the same sweep again computes only what is missing. */
  directory?: string;
  /** With an input's index, fixes its random stream. It is 0 by default. */
  seed?: Seed;
  /** The most workers, or Slurm jobs, at once. By default the workers fill the processors, and Slurm decides for jobs. */
  concurrency?: number;
  /** How many more times an input is tried after it throws or takes its worker down; 1 by default. */
  retries?: number;
  /**
   * The BLAS threads of each worker; 1 by default. `'auto'` divides the processors among the workers, but the last digits
   * of large matrix results may then depend on `concurrency`.
   */
  blasThreads?: number | 'auto';
  /** What each job asks Slurm for. */
  slurm?: SlurmOptions;
  /** Stops the workers or cancels the jobs, and rejects with an `AbortError`. Stored results stay. */
  signal?: AbortSignal;
  /** Called a few times a second. Returning `false` stops the sweep as `signal` does, once all that is `done` is handed over. */
  onProgress?: (progress: SweepProgress) => unknown;
}

const MOST_WORKERS = 1024;

const OPTIONS = {
  engine: oneOf('threads', 'slurm'),
  directory: checkString,
  seed: checkSeed,
  concurrency: integerIn(1, 1e6),
  retries: integerIn(0, 1000),
  blasThreads: (where, name, value) => (value === 'auto' ? value : integerIn(1, MOST_WORKERS)(where, name, value)),
  slurm: checkSlurmOptions,
  signal: checkSignal,
  onProgress: checkFunction<(progress: SweepProgress) => unknown>,
} satisfies OptionChecks<SweepOptions>;

export type Settings = Checked<typeof OPTIONS>;

export function readSettings(options: unknown): Settings {
  const settings = checkOptions('sweep', options, OPTIONS);
  const { engine, directory, concurrency = 1, signal } = settings;
  if (directory === '') throw invalid('sweep', 'directory', 'a path', directory);
  if (engine === 'slurm' && !directory)
    throw new ArgumentError("sweep: the engine 'slurm' needs a directory that the cluster shares");
  if (engine !== 'slurm') integerIn(1, MOST_WORKERS)('sweep', 'concurrency', concurrency);
  if (signal?.aborted) throw abortError(signal);
  return settings;
}

export async function readWork(task: unknown, { seed = 0, retries = 1, blasThreads = 1 }: Settings): Promise<Work> {
  const name = isObject(task) && typeof task.href === 'string' ? task.href : task;
  if (typeof name !== 'string') throw invalid('sweep', 'task', 'the path or file URL of a module', task);
  try {
    const path = name.startsWith('file:') ? fileURLToPath(name) : name;
    const sha256 = await digestFile(path);
    return { url: pathToFileURL(path).href, sha256, seed: String(BigInt(seed)), retries, blasThreads };
  } catch (cause) {
    throw new ArgumentError(`sweep: cannot read the task ${name}: ${String(isObject(cause) ? cause.message : cause)}`, {
      cause,
    });
  }
}

export function checkInputs(inputs: unknown): Iterable<unknown> | AsyncIterable<unknown> {
  if (isObject(inputs) && (Symbol.iterator in inputs || Symbol.asyncIterator in inputs))
    return inputs as Iterable<unknown>;
  throw invalid('sweep', 'inputs', 'an array or another iterable', inputs);
}

export async function* encodeInputs(
  inputs: Iterable<unknown> | AsyncIterable<unknown>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Item, void> {
  let index = 0;
  for await (const input of inputs) {
    if (signal?.aborted) throw abortError(signal);
    yield [index, encode(`inputs[${index++}]`, input)];
  }
}
