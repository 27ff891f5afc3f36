// Import times, each the best of several new processes. The row's own time includes Node's start.
import { execFileSync } from 'node:child_process';

const RUNS = 9;

function importing(entry) {
  const source = `const start = performance.now(); await import('${entry}'); console.log(performance.now() - start);`;
  const run = () =>
    Number(
      execFileSync(process.execPath, ['--input-type=module', '-e', source], { cwd: new URL('.', import.meta.url) }),
    );
  const setup = () => ({
    run,
    note: `the import alone takes ${Math.round(Math.min(...Array.from({ length: RUNS }, run)))} ms`,
  });
  return { name: `a process that imports ${entry}`, setup };
}

export default ['householder', 'householder/special', 'householder/linalg'].map(importing);
