// Tells the format of a file, from its content or its name.
import { DELIMITER_OF } from './delimited/write.js';
import { BANNER } from './matrix-market/read.js';
import { NPY_MAGIC } from './npy.js';
import { extensionOf } from './stream/paths.js';
import type { Input } from './stream/source.js';
import { headText } from './stream/text.js';

/** Matrix Market, NumPy's binary format, or delimited text with any delimiter. */
export type MatrixFormat = 'mtx' | 'npy' | 'csv';

/** The format that the extension of a path stands for. */
export function formatOfPath(path: string | undefined): MatrixFormat | undefined {
  const extension = extensionOf(path);
  if (extension === 'mtx' || extension === 'mm') return 'mtx';
  return extension === 'npy' ? 'npy' : DELIMITER_OF.has(extension) ? 'csv' : undefined;
}

/** The format of an open source. */
export function formatOfInput(input: Input): MatrixFormat {
  if (input.head.toString('latin1', 0, NPY_MAGIC.length) === NPY_MAGIC) return 'npy';
  // A banner below other comments is out of place, but such a file must not pass for three columns of numbers.
  if (
    headText(input)
      .split(/[\r\n]/)
      .some((line) => BANNER.test(line))
  )
    return 'mtx';
  return formatOfPath(input.path) ?? 'csv';
}
