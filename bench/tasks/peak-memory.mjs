// node peak-memory.mjs INDEX SIZE: prints the megabytes by which one growing problem raises the process's peak memory.
import problems from './growing-problems.mjs';

const { setup } = problems[process.argv[2]];
// A tiny instance first, so that loading the code is not counted.
setup(100)();
const before = process.resourceUsage().maxRSS;
setup(Number(process.argv[3]))();
console.log(Math.round((process.resourceUsage().maxRSS - before) / 1024));
