// `householder lp model.mps`: solves a linear, integer or quadratic program, and prints it under the file's names.
import { type Command, Option } from 'commander';
import type { MpsModel, ReadMpsOptions } from '../../io/mps/model.js';
import type {
  LinearProgramOptions,
  LinearProgramProgress,
  LinearProgramSolution,
} from '../../optimize/linear-program/options.js';
import { type SourceFlags, addSourceFlags, numberFlag, sourceOf, sourceOptions } from '../files.js';
import { report } from '../report.js';
import { clearStatus, interruptible, showProgress, warn } from '../terminal.js';

interface LpFlags
  extends
    SourceFlags,
    Pick<ReadMpsOptions, 'format' | 'semiInteger'>,
    Pick<LinearProgramOptions, 'method' | 'rtol' | 'maxNodes'> {
  maximize?: boolean;
  minimize?: boolean;
  objective?: string;
  rhs?: string;
  ranges?: string;
  bounds?: string;
  relax?: boolean;
  /** In seconds. */
  timeLimit?: number;
  nonZero?: boolean;
  json?: boolean;
}

/** The file was read and solved, but has no proven optimum. */
const EXIT_NOT_OPTIMAL = 3;

async function load(file: string, flags: LpFlags): Promise<MpsModel> {
  const { readMps } = await import('../../io/mps/read.js');
  const model = await readMps(sourceOf(file), {
    ...sourceOptions(file, flags),
    format: flags.format,
    semiInteger: flags.semiInteger,
    sense: flags.maximize ? 'maximize' : flags.minimize ? 'minimize' : undefined,
    objectiveName: flags.objective,
    rhsName: flags.rhs,
    rangesName: flags.ranges,
    boundsName: flags.bounds,
    onWarning: (message) => warn(message.replace(/^readMps: /, '')),
  });
  if (flags.relax) model.integer.fill(false);
  return model;
}

function showSearch({ iterations, nodes, value, bound }: LinearProgramProgress): void {
  const best = Number.isNaN(value) ? 'no solution yet' : `best ${value.toPrecision(8)}`;
  showProgress(
    undefined,
    Number.isNaN(bound) ? `${iterations} iterations` : `${nodes} nodes, ${best}, bound ${bound.toPrecision(8)}`,
  );
}

function byName(model: MpsModel, solution: LinearProgramSolution): object {
  const { status, value, bound, gap, iterations, nodes, x, reducedCosts, rowValues, duals, slacks, basis } = solution;
  const columns = model.columnNames.map((name, j) => ({
    name,
    value: x[j],
    reducedCost: reducedCosts[j],
    status: basis?.columns[j],
  }));
  const rows = model.rowNames.map((name, i) => ({
    name,
    value: rowValues[i],
    dual: duals[i],
    slack: slacks[i],
    status: basis?.rows[i],
  }));
  return { name: model.name, sense: model.sense, status, value, bound, gap, iterations, nodes, columns, rows };
}

async function lp(file: string, flags: LpFlags): Promise<void> {
  const model = await load(file, flags);
  const [{ solveLinearProgram }, { formatSolution }] = await Promise.all([
    import('../../optimize/linear-program/solve-linear-program.js'),
    import('../../io/mps/format-solution.js'),
  ]);
  const { method, rtol, maxNodes, timeLimit, nonZero } = flags;
  const options = {
    method,
    rtol,
    maxNodes,
    timeLimit: timeLimit && 1000 * timeLimit,
    onProgress: process.stderr.isTTY ? showSearch : undefined,
  };
  const solution = await interruptible((signal) => solveLinearProgram(model, { ...options, signal }));
  clearStatus();
  await report(flags, byName(model, solution), () => formatSolution(model, solution, { nonZero }));
  if (solution.message === undefined) return;
  warn(solution.message.replace(/^solveLinearProgram: /, ''));
  process.exitCode = EXIT_NOT_OPTIMAL;
}

export function addLp(program: Command): void {
  const command = program
    .command('lp')
    .description('solve a linear, integer or quadratic program')
    .argument('<model>', 'an MPS file, in fixed or free form')
    .addOption(new Option('--maximize', 'maximise, whatever the file says').conflicts('minimize'))
    .option('--minimize', 'minimise, whatever the file says')
    .option('--relax', 'let the integers take any value')
    .addOption(new Option('--method <name>', 'the method for a linear program').choices(['simplex', 'interior-point']))
    .option('--rtol <gap>', 'the relative gap at which the search for integers ends (default: 1e-6)', numberFlag)
    .option('--time-limit <seconds>', 'stop after this long, with the best solution so far', numberFlag)
    .option('--max-nodes <count>', 'stop after this many nodes', numberFlag)
    .option('--non-zero', 'list only the columns that are not 0, and the rows whose dual is not')
    .option('--json', 'print JSON');
  addSourceFlags(command)
    .addOption(new Option('--format <form>', 'insist on one form of MPS').choices(['fixed', 'free']))
    .addOption(
      new Option('--semi-integer <kind>', 'what an integer column with a bound SC is').choices([
        'integer',
        'continuous',
      ]),
    )
    .option('--objective <row>', 'the N row to optimise (default: the first)')
    .option('--rhs <set>', 'the set of right-hand sides (default: the first)')
    .option('--ranges <set>', 'the set of ranges (default: the first)')
    .option('--bounds <set>', 'the set of bounds (default: the first)')
    .action(lp);
}
