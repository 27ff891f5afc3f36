// npm run bench [pattern]: times each workload whose "suite: name" or group matches, beside its peers, in one run.
// A file of suites/ exports an array of workloads, `{ name, group, setup, peers }`. `setup()` gives the function to
// time, or `{ run, note }`. A group's ratios to each workload's first peer are summed up at the end.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { blasInfo } from 'householder/linalg';
import { Unavailable, describePython, javascript, stopPeers } from './peers.mjs';
import { medianRound, race } from './timing.mjs';

const pattern = new RegExp(process.argv[2] ?? '', 'i');
const figure = (x) => String(Number(x.toPrecision(3)));
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function duration(seconds) {
  const [unit, size] = Object.entries({ s: 1, ms: 1e-3, µs: 1e-6 }).find(([, size]) => seconds >= size) ?? ['ns', 1e-9];
  return `${figure(seconds / size)} ${unit}`;
}

/** Prints a workload's rows, and returns its ratio to its first peer, if that ran. */
async function measure(title, { setup, peers = [] }) {
  const ours = await javascript({ setup }).start();
  const others = [];
  for (const peer of peers) {
    try {
      others.push({ peer, ...(await peer.start()) });
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      row(title, '', peer.label, '', '', '', `skipped: ${error.message}`);
    }
  }
  const timers = [ours, ...others].map((side) => side.timer);
  const results = await race(
    timers,
    peers.some((peer) => peer.target),
  );
  if (others.length === 0) {
    row(title, duration(medianRound(results, ([time]) => time)[0]), '', '', '', '', ours.note ?? '');
  }
  const ratios = others.map(({ peer, note }, k) => {
    const { 0: time, [k + 1]: theirs } = medianRound(results, (times) => times[k + 1] / times[0]);
    const ratio = theirs / time;
    const target = peer.target ? `${peer.target}×${ratio < peer.target ? ', missed' : ''}` : '';
    const notes = [ours.note && `ours: ${ours.note}`, note && `theirs: ${note}`].filter(Boolean).join('; ');
    row(title, duration(time), peer.label, duration(theirs), `${figure(ratio)}×`, target, notes);
    return ratio;
  });
  return others.length > 0 && others[0].peer === peers[0] ? ratios[0] : undefined;
}

const blas = blasInfo();
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
console.log(`householder: ${blas.library} ${blas.version}, ${blas.kernel} kernel, ${blas.threads} threads`);
console.log(`${await describePython()}\n`);
row('Workload', 'Ours', 'Peer', 'Theirs', 'Ratio', 'Target', 'Notes');
row(...Array(7).fill('---'));

const groups = new Map();
for (const file of readdirSync(new URL('suites', import.meta.url)).sort()) {
  for (const workload of (await import(`./suites/${file}`)).default) {
    const title = `${file.replace('.mjs', '')}: ${workload.name}`;
    if (!pattern.test(title) && !pattern.test(workload.group ?? title)) continue;
    const ratio = await measure(title, workload);
    if (workload.group && ratio) groups.set(workload.group, [...(groups.get(workload.group) ?? []), ratio]);
  }
}
await stopPeers();

if (groups.size > 0) console.log('\n| Group | Workloads | Geometric mean | Lowest |\n| --- | --- | --- | --- |');
for (const [group, ratios] of groups) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  row(group, ratios.length, `${figure(mean)}×`, `${figure(Math.min(...ratios))}×`);
}
