// Runs a synchronous function of `linalg` on a worker thread.
import { checkSignal, isObject } from '../../core/check.js';
import { checkOptions } from '../../core/options.js';
import { serve } from '../../core/pool.js';
import * as linalg from '../index.js';
import { LINALG_CLASSES } from './classes.js';

const functions = linalg as unknown as Record<string, (...args: unknown[]) => unknown>;

function run([name, args]: [string, unknown[]]): unknown {
  // A function with no options of its own would overlook a misspelt `signal`.
  const last = args.at(-1);
  if (args.length > functions[name].length && isObject(last)) checkOptions(name, last, { signal: checkSignal });
  return functions[name](...args);
}

export default serve(run, LINALG_CLASSES);
