// Derives the promise form of a synchronous function, and its type.
import { availableParallelism } from 'node:os';
import { checkSignal, isObject } from '../../core/check.js';
import { Gate } from '../../core/gate.js';
import { runInPool } from '../../core/pool.js';
import { isFloat64Array } from '../../core/vector-input.js';
import { blasInfo } from '../blas-info.js';
import { LINALG_CLASSES } from './classes.js';

/** The option that every promise function adds to those of its synchronous form. */
export interface AbortOptions {
  /** Rejects the call with an `AbortError`. A LAPACK routine that is running still takes its time to end. */
  signal?: AbortSignal;
}

/** The arguments, with `signal` added to their options, or to options of its own. */
type WithSignal<Args extends unknown[]> =
  Required<Args> extends [...infer Before, infer Last]
    ? Partial<Last> extends Last
      ? Last extends object
        ? [...Before, options?: Last & AbortOptions]
        : Args | [...Required<Args>, options?: AbortOptions]
      : Args | [...Required<Args>, options?: AbortOptions]
    : [options?: AbortOptions];

type Later<Args extends unknown[], Result> = (...args: WithSignal<Args>) => Promise<Result>;

/** `F`, with up to eight overloads, made to return promises and to take a `signal`. */
export type Promised<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
  (...args: infer A7): infer R7;
  (...args: infer A8): infer R8;
}
  ? Later<A1, R1> &
      Later<A2, R2> &
      Later<A3, R3> &
      Later<A4, R4> &
      Later<A5, R5> &
      Later<A6, R6> &
      Later<A7, R7> &
      Later<A8, R8>
  : never;

/** Each call may use all of OpenBLAS's threads, so only as many run at once as there are cores for. */
const gate = new Gate(() => Math.max(1, Math.floor(availableParallelism() / blasInfo().threads)));

/** Takes `signal` out of the trailing options, and drops them if nothing else is left. */
function splitSignal(where: string, args: unknown[]): [unknown[], AbortSignal | undefined] {
  const last = args.at(-1);
  if (!isObject(last) || !('signal' in last)) return [args, undefined];
  const { signal, ...rest } = last;
  const others = Object.keys(rest).length > 0 ? args.with(-1, rest) : args.slice(0, -1);
  return [others, signal === undefined ? undefined : checkSignal(where, 'signal', signal)];
}

function dataOf(value: unknown): Float64Array | undefined {
  const data = isObject(value) && 'data' in value ? value.data : value;
  return isFloat64Array(data) ? data : undefined;
}

/**
 * The function that `linalg` exports as `name`, run on a worker. A callback cannot go there, so `prepare` may replace
 * it with its answers first.
 */
export function offThread<F>(name: string, prepare?: (args: unknown[]) => unknown[]): F {
  const call = async (...given: unknown[]): Promise<unknown> => {
    const [args, signal] = splitSignal(name, given);
    const options = args.at(-1);
    const out = isObject(options) ? options.out : undefined;
    const input = [name, prepare?.(args) ?? args];
    const result = await runInPool({
      where: name,
      worker: 'linalg/promises',
      input,
      gate,
      classes: LINALG_CLASSES,
      signal,
    });
    // The worker filled a copy of `out`.
    const [target, source] = [dataOf(out), dataOf(result)];
    if (!target || !source) return result;
    target.set(source);
    return out;
  };
  return Object.defineProperty(call, 'name', { value: name }) as F;
}
