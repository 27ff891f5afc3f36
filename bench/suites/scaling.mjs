// Each solver at ten times a usual size, beside ten calls at the usual size. A ratio near 1 means linear growth.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { javascript } from '../peers.mjs';
import problems from '../tasks/growing-problems.mjs';

const PEAK_MEMORY = fileURLToPath(new URL('../tasks/peak-memory.mjs', import.meta.url));

export default problems.map(({ name, size, setup }, index) => {
  const memoryAt = (n) => `${Number(execFileSync(process.execPath, [PEAK_MEMORY, index, n]))} MB`;
  const tenCalls = () => {
    const run = setup(size);
    return { run: () => Array.from({ length: 10 }, run), note: memoryAt(size) };
  };
  return {
    name: `${name} ${10 * size}`,
    setup: () => ({ run: setup(10 * size), note: memoryAt(10 * size) }),
    peers: [javascript({ label: `10 × ${size}`, setup: tenCalls })],
  };
});
