// The other sides of a benchmark. A peer is `{ label, target, start }`, where `target` is the ratio that we aim for,
// and `start()` gives `{ timer, note }` or throws `Unavailable`.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { timerOf } from './timing.mjs';

/** A peer that this machine cannot run, or cannot run fairly. */
export class Unavailable extends Error {}

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const GENERIC_KERNEL = /katmai|prescott|northwood|core2|penryn|dunnington|nehalem|atom|barcelona|generic|unknown/i;

let server;

async function startServer() {
  // A kernel forced for the sake of an old OpenBLAS would handicap NumPy's newer one.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const child = spawn('python3', [here('peers/server.py')], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  await once(child, 'spawn').catch(() => Promise.reject(new Unavailable('python3 is not installed')));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const receive = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error('the Python peer stopped');
    return JSON.parse(value);
  };
  const about = await receive();
  if (about.missing) throw new Unavailable(`python3 lacks ${about.missing}`);
  const ask = (request) => (child.stdin.write(`${JSON.stringify(request)}\n`), receive());
  return { about, ask, stop: () => child.stdin.end() };
}

/** The versions and the BLAS kernel of the Python side, or why there is none. */
export function describePython() {
  return (server ??= startServer()).then(
    ({ about }) => `NumPy ${about.numpy}, SciPy ${about.scipy}, ${about.kernel} kernel`,
    (error) => `NumPy and SciPy skipped: ${error.message}`,
  );
}

export async function stopPeers() {
  await server?.then(({ stop }) => stop()).catch(() => undefined);
}

/**
 * A Python peer. `setup` runs once, with `np`, `scipy` and `math` imported; `run` is the timed statement; `note` is an
 * optional expression that reports, say, the error achieved. Set `blas` where the time depends on the BLAS kernel.
 */
export function python({ label = 'SciPy', target, setup = '', run, note, blas = false }) {
  const start = async () => {
    const { about, ask } = await (server ??= startServer());
    if (blas && GENERIC_KERNEL.test(about.kernel)) throw new Unavailable(`NumPy runs the ${about.kernel} kernel`);
    return { note: await ask({ setup, run, note }), timer: (calls) => ask({ calls }) };
  };
  return { label, target, start };
}

/** A JavaScript peer: `setup()` gives the function to time, or `{ run, note }`. */
export function javascript({ label, target, setup }) {
  const start = async () => {
    const made = await setup();
    return { timer: timerOf(made.run ?? made), note: made.note };
  };
  return { label, target, start };
}

/** The C program peers/NAME.c. Given a number of calls, it prints their seconds, then any note on line two. */
export function compiled({ label, target, name, flags }) {
  const start = async () => {
    const program = here(`../.cache/bench/${name}`);
    mkdirSync(here('../.cache/bench'), { recursive: true });
    const built = spawnSync('cc', ['-O2', here(`peers/${name}.c`), '-o', program, ...flags]);
    if (built.status !== 0) throw new Unavailable(`cc ${flags.join(' ')} failed`);
    const output = (calls) => spawnSync(program, [String(calls)], { encoding: 'utf8' }).stdout.split('\n');
    return { timer: async (calls) => Number(output(calls)[0]), note: output(1)[1] };
  };
  return { label, target, start };
}

/** A C program on GSL, from libgsl-dev. */
export const gsl = (peer) => compiled({ label: 'GSL (C)', flags: ['-lgsl', '-lgslcblas', '-lm'], ...peer });
