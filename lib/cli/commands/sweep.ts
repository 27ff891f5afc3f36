// `householder sweep task.mjs inputs.jsonl --output results.jsonl`: one task over many inputs, on threads or on Slurm.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { SweepOptions } from '../../batch/options.js';
import type { SweepProgress } from '../../batch/progress.js';
import type { SlurmOptions } from '../../batch/slurm/commands.js';
import type { SweepOutcome } from '../../batch/sweep.js';
import { ArgumentError } from '../../core/errors.js';
import { addDelimitedFlags, checkOutputs, numberFlag, saving } from '../files.js';
import { toJson } from '../report.js';
import { type InputFlags, withInputs } from '../sweep-inputs.js';
import { clearStatus, showProgress, warn } from '../terminal.js';

interface SweepFlags
  extends InputFlags, Omit<SweepOptions, 'slurm' | 'signal' | 'onProgress'>, Omit<SlurmOptions, 'args'> {
  output: string;
  sbatch?: string[];
}

/** Further failures are only counted; the output has them all. */
const LISTED_FAILURES = 10;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function seedFlag(text: string): bigint {
  if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError('It must be an integer.');
  return BigInt(text);
}

function clock(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  const [minutes, rest] = [Math.floor(seconds / 60) % 60, seconds % 60].map((part) => String(part).padStart(2, '0'));
  return `${Math.floor(seconds / 3600)}:${minutes}:${rest}`;
}

function onProgress({ done, failed, total, remaining }: SweepProgress): void {
  const parts = [
    `${done}/${total ?? '?'}`,
    failed > 0 && `${failed} failed`,
    remaining !== undefined && `${clock(remaining)} left`,
  ];
  showProgress(total && done / total, parts.filter(Boolean).join(', '));
}

function optionsOf(flags: SweepFlags): SweepOptions {
  const { engine, directory, seed, concurrency, retries, blasThreads } = flags;
  const { partition, account, time, memory, cpus, inputsPerJob, sbatch: args } = flags;
  const slurm = { partition, account, time, memory, cpus, inputsPerJob, args };
  // Otherwise a job that was meant for the cluster would run on the login node.
  if (!engine && Object.values(slurm).some((value) => value !== undefined)) {
    throw new ArgumentError('the Slurm options need --engine slurm; to run here all the same, give --engine threads');
  }
  return { engine, directory, seed, concurrency, retries, blasThreads, slurm, onProgress };
}

/** An error goes without its stack, which differs from one engine to another. */
function lineOf(outcome: SweepOutcome): string {
  const { index } = outcome;
  if (outcome.ok) return `${toJson({ index, result: outcome.result ?? null })}\n`;
  const { name, code, message } = outcome.error as NodeJS.ErrnoException;
  return `${toJson({ index, error: { name, code, message } })}\n`;
}

async function sweepCommand(task: string, file: string, flags: SweepFlags): Promise<void> {
  const options = optionsOf(flags);
  await checkOutputs([flags.output], [task, file]);
  const [{ sweepStream }, { writeTo }] = await Promise.all([
    import('../../batch/sweep.js'),
    import('../../io/stream/destination.js'),
  ]);
  const sharesTerminal = flags.output === '-' && process.stdout.isTTY;
  let [count, failed] = [0, 0];
  async function* lines(outcomes: AsyncIterable<SweepOutcome>): AsyncGenerator<string | Uint8Array, void> {
    for await (const outcome of outcomes) {
      count++;
      if (!outcome.ok && failed++ < LISTED_FAILURES) warn(`input ${outcome.index} failed: ${outcome.error.message}`);
      if (sharesTerminal) clearStatus();
      // Bytes are written at once, whereas text is gathered.
      yield sharesTerminal ? Buffer.from(lineOf(outcome)) : lineOf(outcome);
    }
    clearStatus();
  }
  await withInputs(file, flags, (inputs) =>
    saving(flags.output, (destination, signal) =>
      writeTo('writeFile', destination, lines(sweepStream(task, inputs, { ...options, signal })), { signal }),
    ),
  );
  if (failed > 0) throw new Error(`${failed} of ${count} inputs failed; their lines of the output hold the errors`);
}

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('run a task on every input, on threads or on a Slurm cluster')
    .argument('<task>', 'a module whose default export is (input, { index, rng }) => result')
    .argument('<inputs>', 'JSON Lines, or delimited text with a header')
    .option('-o, --output <file>', 'where to write a line of JSON for each input', '-')
    .addOption(new Option('--engine <engine>', 'threads by default').choices(['threads', 'slurm']))
    .option('--directory <folder>', 'store finished results here, so that a rerun computes only what is missing')
    .option('--seed <integer>', 'fixes the random stream of every input; 0 by default', seedFlag)
    .option('--concurrency <count>', 'the most workers or jobs at once', numberFlag)
    .option('--retries <count>', 'further tries of an input that fails; 1 by default', numberFlag)
    .option('--blas-threads <count>', 'BLAS threads for each worker, or auto; 1 by default', (text) =>
      text === 'auto' ? text : numberFlag(text),
    )
    .optionsGroup('Slurm:')
    .option('--partition <name>', 'the partition')
    .option('--account <name>', 'the account to charge')
    .option('--time <limit>', 'the time limit of a job, such as 1:30:00')
    .option('--memory <size>', 'the memory of a job, such as 4G')
    .option('--cpus <count>', 'the processors of a job', numberFlag)
    .option('--inputs-per-job <count>', 'how many inputs a job runs', numberFlag)
    .option('--sbatch <option>', 'a further option of sbatch, as in --sbatch=--qos=long; may be repeated', repeated);
  addDelimitedFlags(command)
    .addOption(
      new Option('--format <format>', 'the format of the inputs, if the file does not show it').choices([
        'jsonl',
        'csv',
      ]),
    )
    .option('--text <column>', 'keep this column as strings whatever it holds; may be repeated', repeated)
    .action(sweepCommand);
}
