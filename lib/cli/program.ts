// The list of commands, and the one place where an error becomes a line and an exit code. Each command imports the modules
// that it needs when it runs, so that `--help` and small jobs start quickly.
import { Command, CommanderError } from 'commander';
import { isObject } from '../core/check.js';
import { addEig } from './commands/eig.js';
import { addFit } from './commands/fit.js';
import { addInfo } from './commands/info.js';
import { addLp } from './commands/lp.js';
import { addSolve } from './commands/solve.js';
import { addSvd } from './commands/svd.js';
import { addSweep } from './commands/sweep.js';
import { packageVersion } from './package-version.js';
import { warn } from './terminal.js';

const COMMANDS: readonly ((program: Command) => void)[] = [addInfo, addSolve, addEig, addSvd, addFit, addLp, addSweep];

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;
const EXIT_INTERRUPTED = 130;

/** Options that no word of English could be taken for, and those that are options only after "set", "with" or "or". */
const OPTION =
  /\b(?:maxBytes|skipLines|maxRows|maxIterations|maxNodes|timeLimit|semiInteger|lossScale|blasThreads)\b|(?<=\b(?:set|with|or) )(?:delimiter|decimal|header|comment|columns|round)\b(?! commas)/;

/** Drops the name of the function that failed, and turns the options that a message names into flags. Quoted text stays. */
function forCommandLine(message: string): string {
  const flag = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return message
    .replace(/^((read|write)[A-Z]\w*|curveFit|sweep)[:,] /, '')
    .replace(new RegExp(`"[^"]*"|${OPTION.source}`, 'g'), (found) => (found.startsWith('"') ? found : flag(found)))
    .replace(/--header$/, '--header or --no-header');
}

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message or help by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  const { name, code, message = error } = isObject(error) ? error : {};
  // The reader of a pipe, such as `head`, has seen all that it wants.
  if (code === 'EPIPE') return 0;
  if (name === 'AbortError') {
    warn('interrupted');
    return EXIT_INTERRUPTED;
  }
  warn(forCommandLine(String(message)));
  return EXIT_FAILURE;
}

/** Runs the command line `argv`, as in `process.argv`, and sets the exit code. It never rejects. */
export async function run(argv: readonly string[]): Promise<void> {
  const program = new Command('householder')
    .description('Numerical computing on files. A file may be gzipped, and - stands for standard input or output.')
    .version(packageVersion())
    .configureOutput({ outputError: (text) => warn(text.replace(/^error: /, '')) })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
}
