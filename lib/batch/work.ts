// What the parts of a sweep pass to each other. Values are already encoded as text.
import type { Rng } from '../random/rng.js';

/** The second argument of a task. */
export interface TaskContext {
  /** The place of the input in the list, from 0. */
  index: number;
  /** The same as `createRng({ seed, stream: index })`. Each attempt gets it afresh. */
  rng: Rng;
}

/** The default export of a task module. */
export type Task<Input = unknown, Result = unknown> = (input: Input, context: TaskContext) => Result | Promise<Result>;

/** What to run, the same for every input. */
export interface Work {
  /** The URL of the task module, and the SHA-256 of its file. */
  readonly url: string;
  readonly sha256: string;
  /** In decimal, since it may exceed 2⁵³. */
  readonly seed: string;
  readonly retries: number;
  readonly blasThreads: number | 'auto';
}

export type Item = readonly [index: number, input: string];

export type Done = readonly [index: number, status: 'ok' | 'error', value: string];
