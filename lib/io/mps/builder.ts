// The meaning of the data lines of an MPS file: they are gathered here, checked against each other, and made into a model.
import { describe } from '../../core/check.js';
import { widenLimit } from '../../optimize/linear-program/program.js';
import { findAsymmetry } from '../../sparse/csr/hermitian.js';
import { findEntry } from '../../sparse/csr/storage.js';
import { SparseMatrix } from '../../sparse/sparse-matrix.js';
import type { MpsModel, ReadMpsOptions } from './model.js';

/** Where the reader is, and how it complains. */
export interface Place {
  readonly line: number;
  fail(cause: string, line?: number): never;
  /** Passes on only the first warning of each `kind`. */
  warn(kind: string, message: string): void;
}

interface Row {
  name: string;
  type: string;
  /** Its place among the constraints; −1 for the objective. */
  index: number;
  rhs?: number;
  range?: number;
}

interface Column {
  name: string;
  index: number;
  cost: number | undefined;
  lower: number | undefined;
  upper: number | undefined;
  integer: boolean;
  semiContinuous: boolean;
}

/** The entries of a matrix, each with the line that gave it. */
class Entries {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];
  readonly lines: number[] = [];

  add(i: number, j: number, value: number, line: number): void {
    this.rows.push(i);
    this.columns.push(j);
    this.values.push(value);
    this.lines.push(line);
  }

  /** Solvers variously add, replace and ignore a repeated entry, so it is refused. */
  toMatrix(rowNames: string[], columnNames: string[], place: Place): SparseMatrix {
    const matrix = SparseMatrix.fromTriplets(rowNames.length, columnNames.length, this.rows, this.columns, this.values);
    if (matrix.nonZeros === this.values.length) return matrix;
    const seen = new Uint8Array(matrix.nonZeros);
    const k = this.rows.findIndex((i, entry) => seen[findEntry(matrix, i, this.columns[entry])]++ > 0);
    return place.fail(
      `a second entry for ${describe(columnNames[this.columns[k]])} and ${describe(rowNames[this.rows[k]])}`,
      this.lines[k],
    );
  }
}

/** A range R stretches a row away from its right-hand side by |R|; for an equality, the sign of R says which way. */
function limitsOf({ type, rhs = 0, range }: Row): [number, number] {
  if (type === 'N') return [-Infinity, Infinity];
  const width = Math.abs(range ?? (type === 'E' ? 0 : Infinity));
  const isUpward = type === 'G' || (type === 'E' && (range ?? 0) > 0);
  if (width === Infinity) return isUpward ? [rhs, Infinity] : [-Infinity, rhs];
  return isUpward ? [rhs, rhs + width] : [rhs - width, rhs];
}

export class ModelBuilder {
  name = '';
  sense: MpsModel['sense'] = 'minimize';
  /** The objective that the options or the file ask for. */
  objectiveName: string | undefined;
  objective: Row | undefined;
  readonly rows = new Map<string, Row>();
  readonly columns = new Map<string, Column>();
  readonly #entries = new Entries();
  readonly #quadratic = new Entries();
  readonly #place: Place;
  readonly #options: ReadMpsOptions;

  constructor(place: Place, options: ReadMpsOptions) {
    this.#place = place;
    this.#options = options;
    this.objectiveName = options.objectiveName;
  }

  addRow(type: string, name: string): void {
    if (this.rows.has(name)) this.#place.fail(`a second row is named ${describe(name)}`);
    const isObjective = type === 'N' && !this.objective && name === (this.objectiveName ?? name);
    const row = { name, type, index: isObjective ? -1 : this.rows.size - (this.objective ? 1 : 0) };
    if (isObjective) this.objective = row;
    this.rows.set(name, row);
  }

  addColumn(name: string, integer: boolean): Column {
    const known = this.columns.get(name);
    if (known && known.integer !== integer)
      this.#place.fail(`column ${describe(name)} lies both inside and outside the integer markers`);
    if (known) return known;
    const column = {
      name,
      index: this.columns.size,
      cost: undefined,
      lower: undefined,
      upper: undefined,
      integer,
      semiContinuous: false,
    };
    this.columns.set(name, column);
    return column;
  }

  addEntry(column: Column, rowName: string, value: number): void {
    const { index } = this.#row(rowName);
    if (index >= 0) this.#entries.add(index, column.index, value, this.#place.line);
    else if (column.cost === undefined) column.cost = value;
    else this.#place.fail(`a second entry for ${describe(column.name)} and ${describe(rowName)}`);
  }

  setSide(key: 'rhs' | 'range', rowName: string, value: number): void {
    const row = this.#row(rowName);
    if (row[key] !== undefined)
      this.#place.fail(`row ${describe(rowName)} has a second ${key === 'rhs' ? 'right-hand side' : key}`);
    row[key] = row.index < 0 ? value : widenLimit(value);
    const [lower, upper] = limitsOf(row);
    if (lower === Infinity || upper === -Infinity || (row.index < 0 && !Number.isFinite(value))) {
      this.#place.fail(`row ${describe(rowName)} cannot have an infinite right-hand side`);
    }
  }

  /** `value` is missing only for a type that needs none. */
  setBound(type: string, name: string, value = Infinity): void {
    const column = this.#column(name);
    const bound = widenLimit(value);
    if (type === 'BV') [column.lower, column.upper] = [0, 1];
    if (['LO', 'LI', 'FX'].includes(type)) column.lower = bound;
    if (['UP', 'UI', 'FX', 'SC', 'SI'].includes(type)) column.upper = bound;
    if (type === 'MI' || type === 'FR') column.lower = -Infinity;
    if (type === 'PL' || type === 'FR') column.upper = Infinity;
    if (type === 'SC' && column.integer) column.integer = this.#staysInteger(name);
    column.integer ||= ['BV', 'LI', 'UI', 'SI'].includes(type);
    column.semiContinuous ||= type === 'SC' || type === 'SI';
    if (column.lower === Infinity || column.upper === -Infinity)
      this.#place.fail(`the bound ${type} of ${describe(name)} cannot be ${bound}`);
  }

  /** With `isTriangle`, the entry stands for its mirror image too. */
  addQuadratic(first: string, second: string, value: number, isTriangle: boolean): void {
    const [i, j] = [this.#column(first).index, this.#column(second).index];
    this.#quadratic.add(i, j, value, this.#place.line);
    if (isTriangle && i !== j) this.#quadratic.add(j, i, value, this.#place.line);
  }

  finish(): MpsModel {
    const rows = [...this.rows.values()].filter(({ index }) => index >= 0);
    const columns = [...this.columns.values()];
    const [rowNames, columnNames] = [rows.map(({ name }) => name), columns.map(({ name }) => name)];
    const [limits, bounds] = [rows.map(limitsOf), columns.map((column) => this.#boundsOf(column))];
    const side = (pairs: number[][], k: number): Float64Array => Float64Array.from(pairs, (pair) => pair[k]);
    return {
      name: this.name,
      objectiveName: this.objective?.name ?? '',
      rowNames,
      columnNames,
      sense: this.#options.sense ?? this.sense,
      objective: Float64Array.from(columns, ({ cost }) => cost ?? 0),
      offset: 0 - (this.objective?.rhs ?? 0),
      matrix: this.#entries.toMatrix(rowNames, columnNames, this.#place),
      rowLower: side(limits, 0),
      rowUpper: side(limits, 1),
      lower: side(bounds, 0),
      upper: side(bounds, 1),
      integer: columns.map(({ integer }) => integer),
      semiContinuous: columns.map(({ semiContinuous }) => semiContinuous),
      ...(this.#quadratic.values.length > 0 && { hessian: this.#hessian(columnNames) }),
    };
  }

  #staysInteger(name: string): boolean {
    const { semiInteger } = this.#options;
    if (semiInteger) return semiInteger === 'integer';
    return this.#place.fail(
      `solvers disagree on whether the integer column ${describe(name)} stays integer with a bound SC; write SI, or set semiInteger to 'integer' or 'continuous'`,
    );
  }

  #row(name: string): Row {
    return this.rows.get(name) ?? this.#place.fail(`there is no row named ${describe(name)}`);
  }

  #column(name: string): Column {
    return this.columns.get(name) ?? this.#place.fail(`there is no column named ${describe(name)}`);
  }

  #boundsOf({ name, lower, upper, integer }: Column): [number, number] {
    const defaults = this.#options;
    if (integer && (lower ?? upper ?? defaults.upper) === undefined) {
      this.#place.warn(
        'binary',
        `integer columns with no bounds, such as ${describe(name)}, are taken to have an upper bound of 1`,
      );
      return [defaults.lower ?? 0, 1];
    }
    if (upper !== undefined && upper < 0 && (lower ?? defaults.lower) === undefined) {
      this.#place.warn(
        'negative',
        `columns with only a negative upper bound, such as ${describe(name)}, are taken to have no lower bound`,
      );
      return [-Infinity, upper];
    }
    return [lower ?? defaults.lower ?? 0, upper ?? defaults.upper ?? Infinity];
  }

  #hessian(names: string[]): SparseMatrix {
    const { rows, columns, lines } = this.#quadratic;
    const hessian = this.#quadratic.toMatrix(names, names, this.#place);
    const uneven = findAsymmetry(hessian);
    if (!uneven) return hessian;
    const [i, j] = uneven;
    const line = lines[rows.findIndex((row, k) => row === i && columns[k] === j)];
    return this.#place.fail(
      `QMATRIX must mirror the entry for ${describe(names[i])} and ${describe(names[j])}; one triangle goes in QUADOBJ`,
      line,
    );
  }
}
