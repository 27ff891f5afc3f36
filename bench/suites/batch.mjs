import { sweep, sweepStream } from 'householder/batch';
import { javascript } from '../peers.mjs';
import spin from '../tasks/spin.mjs';

const TASK = new URL('../tasks/spin.mjs', import.meta.url);
const TINY_TASKS = 100_000;

/** The steps that take 10 ms here. */
function tenMilliseconds() {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    spin(5e6);
    return performance.now() - start;
  });
  return Math.round(5e7 / Math.min(...times));
}
let slowInputs;
const slow = () => (slowInputs ??= Array(200).fill(tenMilliseconds()));

function* zeros(count) {
  for (let k = 0; k < count; k++) yield 0;
}

/** The most heap in use over each quarter of a stream of a million inputs. */
async function heapOverStream() {
  const peaks = [0, 0, 0, 0];
  for await (const { index } of sweepStream(TASK, zeros(1e6))) {
    const quarter = Math.floor(index / 250_000);
    if (index % 5000 === 0) peaks[quarter] = Math.max(peaks[quarter], process.memoryUsage().heapUsed);
  }
  return `peak heap by quarter of a million inputs ${peaks.map((bytes) => Math.round(bytes / 1e6)).join(', ')} MB`;
}

export default [
  {
    name: '200 tasks of 10 ms',
    setup: () => () => sweep(TASK, slow()),
    peers: [javascript({ label: 'a plain loop', target: 1.8, setup: () => () => slow().map(spin) })],
  },
  {
    name: '100,000 empty tasks',
    setup: async () => ({ run: () => sweep(TASK, zeros(TINY_TASKS)), note: await heapOverStream() }),
  },
];
