// Calls every routine of the addon with seeded wrong arguments. An argument is drawn again while the routine complains
// of it, so the calls get past the checks and reach the code behind them.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const addon = createRequire(import.meta.url)('node-gyp-build')(fileURLToPath(new URL('../..', import.meta.url)));
const TRIALS = 16;
const REDRAWS = 300;

// Most calls end in an exception, and most of its cost is the stack trace.
Error.stackTraceLimit = 0;

let state = 1;
const draw = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
const pick = (items) => items[draw(items.length)];
const length = () => pick([0, 1, 3, 8, 18, 72, 400]);
const KINDS = [
  () => draw(6),
  () => draw(6),
  () => pick([-1, 0.5, 2 ** 31 - 1, 2 ** 53, NaN, Infinity]),
  () => pick([true, false, undefined, null, {}, [], 1n, new Float32Array(9)]),
  () => pick('ABCEILNRSTUV?'),
  () => Float64Array.from({ length: length() }, () => draw(9) - 4),
  () => Float64Array.from({ length: length() }, () => pick([1, 0, 1e300, NaN, Infinity])),
  () => Int32Array.from({ length: length() }, () => draw(9) - 2),
  () => new Int32Array(length()).fill(draw(2)),
];
const junk = () => pick(KINDS)();

function isAccepted(routine) {
  const args = Array.from({ length: 20 }, junk);
  for (let redraw = 0; redraw < REDRAWS; redraw++) {
    try {
      routine(...args);
      return true;
    } catch (error) {
      if (!/^ERR_(ARGUMENT|LIMIT)$/.test(error.code)) throw error;
      const place = /: argument (\d+) /.exec(error.message)?.[1];
      if (!place) return false;
      args[place - 1] = junk();
    }
  }
  return false;
}

const routines = Object.values(addon).flatMap(Object.values);
let accepted = 0;
for (const routine of routines) for (let trial = 0; trial < TRIALS; trial++) accepted += isAccepted(routine);
console.log(`${routines.length} routines, ${accepted} calls accepted`);
