// How a workload is timed. Each side becomes a timer, `(calls) => seconds`. The sides take turns, so that a busy spell
// of the machine hits them alike, and the round with the median ratio counts. Each side's best would be a matter of luck.
import { setTimeout as sleep } from 'node:timers/promises';

const ROUND_SECONDS = 0.1;
/** A row with a target gets more rounds, since its verdict should not rest on a busy second. */
const ROUNDS = { plain: 5, targeted: 15 };
const FEWEST_ROUNDS = 3;
const SECONDS_PER_ROUND = 1.5;
/** OpenBLAS's threads spin for a while after a call, and would take a core from the side that follows. */
const SETTLE_MS = 150;

/** Keeps results alive, so that the compiler cannot drop the calls. */
export const sink = { value: undefined };

/** The timer of a JavaScript function, which may be async. */
export function timerOf(run) {
  return async (calls) => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) {
      sink.value = run();
      if (sink.value instanceof Promise) await sink.value;
    }
    return (performance.now() - start) / 1000;
  };
}

/** Warms a timer up, and finds how many calls fill a round. */
async function callsPerRound(timer) {
  let calls = 1;
  while (calls < 2 ** 30 && (await timer(calls)) < ROUND_SECONDS) calls *= 2;
  return calls;
}

/** The seconds per call of each timer, in each round. */
export async function race(timers, hasTarget) {
  const rounds = hasTarget ? ROUNDS.targeted : ROUNDS.plain;
  const calls = [];
  for (const timer of timers) calls.push(await callsPerRound(timer));
  const results = [];
  const end = performance.now() + 1000 * SECONDS_PER_ROUND * rounds;
  while (results.length < rounds && (results.length < FEWEST_ROUNDS || performance.now() < end)) {
    const times = [];
    for (const [k, timer] of timers.entries()) {
      await sleep(SETTLE_MS);
      times.push((await timer(calls[k])) / calls[k]);
    }
    results.push(times);
  }
  return results;
}

/** The round in which `measure` has its median; of two, the one with the lower. */
export const medianRound = (results, measure) =>
  results.toSorted((a, b) => measure(a) - measure(b))[(results.length - 1) >> 1];
