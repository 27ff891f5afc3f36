// node peak-memory.mjs INDEX SIZE: prints the megabytes by which one growing problem raises the process's peak memory.
import { readFileSync } from 'node:fs';
import problems from './growing-problems.mjs';

/** In kilobytes. The peak that `process.resourceUsage` reports would start at that of the parent process. */
const peak = () => Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);

const { setup } = problems[process.argv[2]];
// A tiny instance first, so that loading the code is not counted.
setup(100)();
const before = peak();
setup(Number(process.argv[3]))();
console.log(Math.round((peak() - before) / 1024));
