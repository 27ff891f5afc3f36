// `householder fit data.csv --model 'a*exp(-b*x)' --start a=1,b=1`: a nonlinear least-squares fit.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ArgumentError } from '../../core/errors.js';
import { formatNumber } from '../../core/inspect.js';
import type { CurveFit } from '../../fit/nonlinear/curve-fit.js';
import type { LossName } from '../../fit/nonlinear/loss.js';
import {
  type DelimitedFlags,
  addDelimitedFlags,
  checkOutputs,
  delimitedOptions,
  numberFlag,
  save,
  saving,
  sourceOf,
} from '../files.js';
import { type FitProblem, type ProblemFlags, poseProblem } from '../fit-problem.js';
import { labeled, report } from '../report.js';
import { printable, showProgress } from '../terminal.js';

type Assignments = Map<string, number>;

interface FitFlags extends ProblemFlags, DelimitedFlags {
  lower?: Assignments;
  upper?: Assignments;
  loss?: LossName;
  lossScale?: number;
  maxIterations?: number;
  output?: string;
  plot?: string;
  json?: boolean;
}

/** Reads a=1,b=2, and adds it to what earlier uses of the flag gave. */
function assignments(text: string, earlier: Assignments | undefined): Assignments {
  const values = new Map(earlier);
  for (const item of text.split(',')) {
    const [name, value, extra] = item.split('=').map((part): string | undefined => part.trim());
    if (!name || value === undefined || extra !== undefined)
      throw new InvalidArgumentError('It must look like a=1,b=0.5.');
    if (values.has(name)) throw new InvalidArgumentError(`It sets ${name} twice.`);
    values.set(name, numberFlag(value));
  }
  return values;
}

function boundsOf(flags: FitFlags, side: 'lower' | 'upper'): number[] | undefined {
  const bounds = flags[side];
  if (!bounds) return undefined;
  const stray = [...bounds.keys()].find((name) => !flags.start.has(name));
  if (stray !== undefined) throw new ArgumentError(`--${side}: ${stray} is not in --start`);
  return Array.from(flags.start.keys(), (name) => bounds.get(name) ?? (side === 'lower' ? -Infinity : Infinity));
}

async function saveFitted(
  file: string,
  { variables, response, xs, ys }: FitProblem,
  { fitted }: CurveFit,
): Promise<void> {
  const { writeTable } = await import('../../io/table.js');
  const table = {
    names: [...variables, response, 'fitted', 'residual'],
    columns: [...variables.map((_, j) => xs.column(j)), ys, fitted, ys.map((y, i) => y - fitted[i])],
  };
  await saving(file, (destination, signal) => writeTable(destination, table, { signal }));
}

async function savePlot(file: string, title: string, problem: FitProblem, { parameters }: CurveFit): Promise<void> {
  const { plotFit } = await import('../../plot/fit.js');
  const { model, variables, response, xs, ys, sigma } = problem;
  const curve = (x: number): number => model(Float64Array.of(x), parameters);
  await save(file, [plotFit(curve, xs.data, ys, { sigma, title, xLabel: variables.at(0), yLabel: response })]);
}

async function fitCommand(file: string, flags: FitFlags): Promise<void> {
  const [lower, upper] = [boundsOf(flags, 'lower'), boundsOf(flags, 'upper')];
  if (flags.plot !== undefined && !/(^-|\.svg)$/i.test(flags.plot))
    throw new ArgumentError('--plot draws SVG, so its file must end in .svg');
  await checkOutputs([flags.output, flags.plot], [file]);
  const [{ readTable }, { curveFit }] = await Promise.all([
    import('../../io/table.js'),
    import('../../fit/nonlinear/curve-fit.js'),
  ]);
  const problem = await poseProblem(file, await readTable(sourceOf(file), delimitedOptions(file, flags)), flags);
  const { model, variables, response, xs, ys, sigma } = problem;
  if (flags.plot && variables.length > 1)
    throw new ArgumentError(`--plot needs a model of one column, but this reads ${variables.join(', ')}`);
  const { loss, lossScale, maxIterations } = flags;
  const fit = curveFit(model, xs, ys, [...flags.start.values()], {
    ...{ names: [...flags.start.keys()], sigma, lower, upper, loss, lossScale, maxIterations },
    onProgress: ({ iterations, chiSquare }) =>
      showProgress(undefined, `step ${iterations}, chi-square ${formatNumber(chiSquare)}`),
  });
  if (flags.output !== undefined) await saveFitted(flags.output, problem, fit);
  // The report comes before the plot, so that it is not lost if the optional packages are missing.
  if (flags.output !== '-' && flags.plot !== '-') await reportFit(flags, problem, fit);
  if (flags.plot !== undefined) await savePlot(flags.plot, `${response} = ${flags.model}`, problem, fit);
}

async function reportFit(
  flags: FitFlags,
  { variables, response, ys, skipped }: FitProblem,
  fit: CurveFit,
): Promise<void> {
  const { names, parameters, standardErrors, covariance, chiSquare, degreesOfFreedom, pValue, undetermined, atLimit } =
    fit;
  const about = { model: flags.model, variables, response, points: ys.length, skipped };
  const found = {
    names,
    parameters,
    standardErrors,
    covariance,
    chiSquare,
    degreesOfFreedom,
    pValue,
    undetermined,
    atLimit,
  };
  await report(flags, { ...about, ...found }, () => {
    const summary = labeled([
      ['model', printable(`${response} = ${flags.model}`)],
      ['against', printable(variables.join(', ')) || undefined],
      ['points', skipped > 0 ? `${ys.length}, and ${skipped} skipped` : ys.length],
    ]);
    return `${summary}\n\n${(fit as { toString(): string }).toString()}`;
  });
}

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('fit a model to the columns of a table, by least squares')
    .argument('<data>', 'a file of delimited text')
    .requiredOption('--model <expression>', "in x or the names of columns, such as 'a*exp(-b*x)'")
    .requiredOption('--start <values>', 'the parameters and their first guesses, such as a=1,b=1', assignments)
    .option('--x <column>', 'the column that x stands for; by default the one called x, or the first')
    .option('--y <column>', 'the column to fit; by default the one called y, or the first that is not in use')
    .option('--sigma <column>', 'the standard deviations of y: a column, or one number')
    .option('--lower <values>', 'lower bounds, such as b=0', assignments)
    .option('--upper <values>', 'upper bounds; equal bounds fix a parameter', assignments)
    .addOption(
      new Option('--loss <name>', 'a loss that resists outliers').choices([
        'squared',
        'soft-l1',
        'huber',
        'cauchy',
        'tukey',
      ]),
    )
    .option('--loss-scale <size>', 'the residual at which that loss departs from the square', numberFlag)
    .option('--max-iterations <count>', 'the most steps', numberFlag)
    .option('--skip-missing', 'leave out rows with a missing value')
    .option('-o, --output <file>', 'save the data, the fitted values and the residuals as delimited text')
    .option('--plot <file>', 'draw the data, the curve and the residuals as SVG')
    .option('--json', 'print JSON');
  addDelimitedFlags(command).action(fitCommand);
}
