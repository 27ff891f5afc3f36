// The thread's instance of HiGHS, which is WebAssembly. An instance that has failed is in an unknown state, and one that
// has grown never shrinks, so either is dropped and the next solve loads another.
import { createRequire } from 'node:module';
import type { Highs, InitOptions } from 'highs';
import { isObject } from '../../core/check.js';
import { EnvironmentError, LimitError, NumericalError } from '../../core/errors.js';
import { packagePath } from '../../core/package-path.js';
import { WHERE } from './options.js';

const LARGEST_KEPT_BYTES = 2 ** 28;

/** An instance can address 2 GiB. A failure beyond half of that is taken for a lack of memory, whatever it says. */
const NEARLY_FULL_BYTES = 2 ** 30;

let kept: Highs | undefined;

function load(): Promise<Highs> {
  const loader = createRequire(packagePath('package.json'))('highs') as (options: InitOptions) => Promise<Highs>;
  return loader({ print: () => undefined, printErr: () => undefined });
}

function typedError(cause: unknown, bytes: number): NumericalError {
  if (cause instanceof NumericalError) return cause;
  const reason = String(isObject(cause) ? cause.message : cause);
  if (bytes > NEARLY_FULL_BYTES || /\bOOM\b|alloc|out of memory|enlarge memory/i.test(reason)) {
    return new LimitError(`${WHERE}: HiGHS ran out of memory, of which it can use 2 GiB (${reason})`);
  }
  return new EnvironmentError(`${WHERE}: HiGHS failed: ${reason}`);
}

/** Calls `use` with an instance, and turns an abort or a trap into a typed error. */
export async function withHighs<Result>(use: (highs: Highs) => Result): Promise<Result> {
  let highs = kept;
  kept = undefined;
  try {
    highs ??= await load();
    const result = use(highs);
    if (highs.memoryBytes <= LARGEST_KEPT_BYTES) kept = highs;
    return result;
  } catch (cause) {
    throw typedError(cause, highs?.memoryBytes ?? 0);
  }
}
