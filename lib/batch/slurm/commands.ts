// Slurm's commands. Each gets its arguments as a list, never through a shell, so paths and options stay text.
import { arrayOf, checkCount, checkString, invalid } from '../../core/check.js';
import { EnvironmentError } from '../../core/errors.js';
import { type OptionChecks, objectOf } from '../../core/options.js';

/** What each job of the array asks Slurm for. What is left out takes the cluster's default. */
export interface SlurmOptions {
  /** The partition to run in. */
  partition?: string;
  /** The account to charge. */
  account?: string;
  /** The time limit of one job, as `sbatch --time` takes it, such as `'1:30:00'`. */
  time?: string;
  /** The memory of one job, such as `'4G'`. */
  memory?: string;
  /** The processors of one job, 1 by default. Its inputs are shared among them. */
  cpus?: number;
  /** How many inputs one job runs. By default there are as many jobs as `concurrency`, or else 16. */
  inputsPerJob?: number;
  /** Further options of `sbatch`, each in the form `--name` or `--name=value`. */
  args?: readonly string[];
}

function checkFlag(where: string, name: string, value: unknown): string {
  if (!checkString(where, name, value).startsWith('--'))
    throw invalid(where, name, 'of the form --name or --name=value', value);
  return value as string;
}

export const checkSlurmOptions = objectOf({
  partition: checkString,
  account: checkString,
  time: checkString,
  memory: checkString,
  cpus: checkCount,
  inputsPerJob: checkCount,
  args: arrayOf(checkFlag),
} satisfies OptionChecks<SlurmOptions>);

const COMMAND_MILLISECONDS = 120_000;
const DEFAULT_ARRAY_SIZE = 1001;

function run(command: string, args: string[], cwd?: string): Promise<string> {
  const { execFile } = process.getBuiltinModule('node:child_process');
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, timeout: COMMAND_MILLISECONDS, maxBuffer: 2 ** 26 }, (cause, stdout, stderr) => {
      if (!cause) return resolve(stdout);
      const reason =
        cause.code === 'ENOENT'
          ? 'was not found; run this on a host that can submit to Slurm'
          : `failed: ${stderr.trim() || cause.message}`;
      reject(new EnvironmentError(`sweep: ${command} ${reason}`, { cause }));
    });
  });
}

/** The most jobs in one array. */
export async function maxArraySize(): Promise<number> {
  const config = await run('scontrol', ['show', 'config']);
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_ARRAY_SIZE);
  if (size === 0) throw new EnvironmentError('sweep: this cluster allows no job arrays (MaxArraySize is 0)');
  return Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
}

/** Whether any job of this name is waiting or running. */
export async function isQueued(name: string): Promise<boolean> {
  return (await run('squeue', ['--noheader', '--all', `--name=${name}`, '--format=%i'])).trim() !== '';
}

export async function cancel(name: string): Promise<void> {
  await run('scancel', [`--name=${name}`]);
}

export interface Submission {
  name: string;
  /** Where the jobs start, and write their logs. */
  folder: string;
  jobs: number;
  concurrency: number | undefined;
  /** The id of an array that must end first. */
  after: string | undefined;
  /** The job script and its arguments. */
  command: string[];
}

/** Slurm expands % in the whole path of a log, unless the path has a backslash: then it expands nothing, and unescapes. */
function logPattern(folder: string): string {
  return folder.includes('\\')
    ? `${folder.replaceAll('\\', '\\\\')}/all.out`
    : `${folder.replaceAll('%', '%%')}/%A_%a.out`;
}

/** Submits one job array, and returns its id. */
export async function submit(
  { name, folder, jobs, concurrency, after, command }: Submission,
  options: SlurmOptions,
): Promise<string> {
  const { partition, account, time, memory, cpus = 1, args = [] } = options;
  const settings = {
    partition,
    account,
    time,
    mem: memory,
    'cpus-per-task': cpus,
    ntasks: 1,
    'job-name': name,
    array: `0-${jobs - 1}${concurrency ? `%${concurrency}` : ''}`,
    dependency: after && `afterany:${after}`,
    output: logPattern(folder),
    'open-mode': 'append',
  };
  const flags = Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : `--${key}=${value}`));
  return (await run('sbatch', [...args, ...flags, '--parsable', ...command], folder)).trim().split(';')[0];
}
