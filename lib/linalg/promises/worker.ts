// Runs a synchronous function of `linalg` on a worker thread.
import { serve } from '../../core/pool.js';
import * as linalg from '../index.js';
import { LINALG_CLASSES } from './classes.js';

const functions = linalg as unknown as Record<string, (...args: unknown[]) => unknown>;

export default serve<[string, unknown[]]>(([name, args]) => functions[name](...args), LINALG_CLASSES);
