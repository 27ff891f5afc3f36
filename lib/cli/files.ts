// File arguments, where `-` is standard input or output, and the flags that say how to read them.
import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ArgumentError } from '../core/errors.js';
import type { DelimitedOptions } from '../io/delimited/options.js';
import type { Content, Destination } from '../io/stream/destination.js';
import type { Source, SourceOptions } from '../io/stream/source.js';
import { clearStatus, interruptible, showProgress } from './terminal.js';

/** The flags of {@link addSourceFlags}. */
export interface SourceFlags {
  encoding?: string;
  maxBytes?: number;
}

/** The flags of {@link addDelimitedFlags}. */
export interface DelimitedFlags extends SourceFlags, Omit<DelimitedOptions, 'columns'> {
  columns?: string[];
}

const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

/** The value of a flag that takes a number. */
export function numberFlag(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function addSourceFlags(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--encoding <name>', 'the encoding of text with no byte-order mark, such as windows-1251')
    .option('--max-bytes <count>', 'the most bytes to read, after unzipping', numberFlag);
}

export function addDelimitedFlags(command: Command): Command {
  return addSourceFlags(command)
    .option(
      '--delimiter <character>',
      'the character between fields, or tab, or space',
      (text) => DELIMITER_NAMES.get(text) ?? text,
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'a row of names stands above the data')
    .option('--no-header', 'there is no row of names')
    .option('--skip-lines <count>', 'ignore this many lines at the start', numberFlag)
    .option('--max-rows <count>', 'read only this many rows of data', numberFlag)
    .option('--comment <marker>', 'what starts a comment line')
    .option('--columns <names>', 'read only these columns, as in time,flux', (text) => text.split(','));
}

export function sourceOf(file: string): Source {
  return file === '-' ? process.stdin : file;
}

/** The options for a reader of `file`, with progress on a terminal. */
export function sourceOptions(file: string, { encoding, maxBytes }: SourceFlags): SourceOptions {
  return {
    encoding,
    maxBytes,
    onProgress: ({ bytes, total }) =>
      showProgress(total && bytes / total, `reading ${file}, ${(bytes / 1e6).toFixed(0)} MB`),
  };
}

/** As {@link sourceOptions}, for a reader of delimited text. */
export function delimitedOptions(file: string, flags: DelimitedFlags): SourceOptions & DelimitedOptions {
  const { delimiter, decimal, header, skipLines, maxRows, comment, columns } = flags;
  return { ...sourceOptions(file, flags), delimiter, decimal, header, skipLines, maxRows, comment, columns };
}

/** One name for a file, however it is reached. */
const placeOf = async (file: string): Promise<string> =>
  file === '-' ? file : realpath(file).catch(() => resolve(file));

/** Refuses, before any long work, output files that could not be written, or that would replace an input or each other. */
export async function checkOutputs(files: readonly (string | undefined)[], inputs: readonly string[]): Promise<void> {
  const given = files.filter((file) => file !== undefined);
  const [written, read] = await Promise.all([given, inputs].map((names) => Promise.all(names.map(placeOf))));
  if (new Set(written).size < given.length) throw new ArgumentError('each result needs a file of its own');
  const clash = given.find((file, k) => file !== '-' && read.includes(written[k]));
  if (clash !== undefined) throw new ArgumentError(`${clash} is an input, so the result needs another file`);
  const { checkWritable } = await import('../io/stream/destination.js');
  for (const file of given) if (file !== '-') await checkWritable('writeFile', file);
}

/** Calls `write` so that Ctrl-C leaves no temporary file behind. */
export function saving(
  file: string,
  write: (destination: Destination, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  clearStatus();
  return interruptible((signal) => write(file === '-' ? process.stdout : file, signal));
}

/** Writes `content` to a file, whole or not at all, or to standard output. */
export async function save(file: string, content: Content): Promise<void> {
  const { writeTo } = await import('../io/stream/destination.js');
  await saving(file, (destination, signal) => writeTo('writeFile', destination, content, { signal }));
}
