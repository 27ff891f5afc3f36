// Checks the layout of all code with Prettier and clang-format; with --write, mends it.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const write = process.argv.includes('--write');
const cSources = ['native', 'bench/peers'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.(c|cpp|h)$/.test(file))
    .map((file) => `${folder}/${file}`),
);
const runs = [
  ['prettier', write ? '--write' : '--check', '--log-level=warn', '.'],
  ['clang-format', ...(write ? ['-i'] : ['--dry-run', '--Werror']), ...cSources],
];
const statuses = runs.map(
  ([tool, ...args]) => spawnSync(`node_modules/.bin/${tool}`, args, { stdio: 'inherit' }).status,
);
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;
