// The inputs of a sweep, from JSON Lines or delimited text. The whole file is checked before any work starts.
import { stat } from 'node:fs/promises';
import { describe } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import type { Input } from '../io/stream/source.js';
import { type DelimitedFlags, delimitedOptions, sourceOf, sourceOptions } from './files.js';
import { warn } from './terminal.js';

export interface InputFlags extends DelimitedFlags {
  format?: 'jsonl' | 'csv';
  text?: string[];
}

/** The length lets the sweep tell the time that is left. */
export type Inputs = (Iterable<unknown> | AsyncIterable<unknown>) & { readonly length: number };

const WHERE = 'readInputs';

/** A string, to be passed over, or a bare NaN or infinity. */
const NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"?|(NaN|-?Infinity)/g;

/** JSON, and the bare NaN and Infinity that Python's `json` writes. */
function parseJson(text: string): unknown {
  if (!/NaN|Infinity/.test(text)) return JSON.parse(text);
  const mark = crypto.randomUUID();
  const marked = text.replace(NON_FINITE, (whole, word: string | undefined) => (word ? `"${mark}${word}"` : whole));
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? Number(value.slice(mark.length)) : value,
  );
}

async function* jsonLines(input: Input): AsyncGenerator<unknown, void> {
  const [{ lineBatches }, { parseError }] = await Promise.all([
    import('../io/stream/text.js'),
    import('../io/stream/source.js'),
  ]);
  for await (const { first, lines } of lineBatches(input)) {
    for (const [k, text] of lines.entries()) {
      if (text.trim() === '') continue;
      let value: unknown;
      try {
        value = parseJson(text.trim());
      } catch {
        throw parseError(input, first + k, `expected one whole JSON value on each line, found ${describe(text)}`);
      }
      yield value;
    }
  }
}

/** An object for each row, with a field for each column. */
async function records(input: Input, file: string, flags: InputFlags): Promise<Inputs> {
  const [{ readDelimitedColumns }, { READ_TABLE_OPTIONS }] = await Promise.all([
    import('../io/delimited/read.js'),
    import('../io/table.js'),
  ]);
  const options = { ...delimitedOptions(file, flags), header: flags.header ?? true, text: flags.text };
  const columns = await readDelimitedColumns(input, checkOptions(WHERE, options, READ_TABLE_OPTIONS));
  const names = columns.map(({ name }) => name);
  if (new Set(names).size < names.length) throw new ArgumentError(`${file}: the names of the columns must all differ`);
  const length = columns.at(0)?.values.length ?? 0;
  return {
    length,
    *[Symbol.iterator]() {
      for (let i = 0; i < length; i++) yield Object.fromEntries(columns.map(({ name, values }) => [name, values[i]]));
    },
  };
}

async function isJsonLines(input: Input): Promise<boolean> {
  const [{ headText }, { extensionOf }] = await Promise.all([
    import('../io/stream/text.js'),
    import('../io/stream/paths.js'),
  ]);
  const extension = extensionOf(input.path);
  if (/^(jsonl?|ndjson|csv|tsv)$/.test(extension)) return extension.includes('json');
  // Delimited text starts with names, so a lone number is JSON.
  return /^\s*([[{]|-?\d[\d.eE+-]*\s*$|$)/.test(
    headText(input)
      .trimStart()
      .split(/[\r\n]/)[0],
  );
}

/** Calls `use` with the inputs. A regular file of JSON Lines is read a second time, so that it need not fit in memory. */
export async function withInputs(
  file: string,
  flags: InputFlags,
  use: (inputs: Inputs) => Promise<void>,
): Promise<void> {
  const { SOURCE_OPTIONS, withSource } = await import('../io/stream/source.js');
  const { extensionOf } = await import('../io/stream/paths.js');
  const options = checkOptions(WHERE, sourceOptions(file, flags), SOURCE_OPTIONS);
  const read = async (input: Input): Promise<Inputs | number> => {
    if (flags.format ? flags.format === 'csv' : !(await isJsonLines(input))) return records(input, file, flags);
    const kept: unknown[] | undefined = file !== '-' && (await stat(file)).isFile() ? undefined : [];
    let [count, isArray] = [0, false];
    for await (const value of jsonLines(input)) {
      kept?.push(value);
      count++;
      isArray = Array.isArray(value);
    }
    if (count === 1 && isArray && !flags.format && !/^(jsonl|ndjson)$/.test(extensionOf(input.path))) {
      throw new ArgumentError(
        `${file} is one JSON array; put each input on a line of its own, or give --format jsonl if the array is the input`,
      );
    }
    return kept ?? count;
  };
  const first = await withSource(WHERE, sourceOf(file), options, async (input) => {
    const inputs = await read(input);
    if (input.encoding === 'windows-1252' && !flags.encoding)
      warn(`${file} is not UTF-8, so it was read as Windows-1252; see --encoding`);
    return inputs;
  });
  if (typeof first !== 'number') return use(first);
  return withSource(WHERE, file, { ...options, onProgress: undefined }, (input) =>
    use(Object.assign(jsonLines(input), { length: first })),
  );
}
