// What only a person at a terminal sees: one line of status on standard error, redrawn in place. And Ctrl-C.

const ERASE_LINE = '\r\x1b[K';
const BAR_WIDTH = 24;

/** Work that ends sooner than this shows no progress at all. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;

let isShown = false;
let nextDraw = QUIET_MILLISECONDS;

/** `text` on one line, with no control characters by which a file could drive the terminal. */
export function printable(text: string): string {
  return text
    .trim()
    .replace(/\r?\n\s*/g, ' ')
    .replace(/\p{Cc}/gu, '?');
}

/** Shows `text` until the next status. Call it before a long step that cannot report its progress. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return;
  stderr.write(ERASE_LINE + printable(text).slice(0, (stderr.columns || 80) - 1));
  isShown = true;
}

/** As {@link showStatus}, for frequent calls, with a bar if the `fraction` that is done is known. */
export function showProgress(fraction: number | undefined, text: string): void {
  if (performance.now() < nextDraw) return;
  nextDraw = performance.now() + REDRAW_MILLISECONDS;
  if (fraction === undefined || !(fraction <= 1)) return showStatus(text);
  const bar = '#'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  showStatus(`[${bar}] ${Math.floor(100 * fraction)}% ${text}`);
}

export function clearStatus(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** Prints a line on standard error, terminal or not. */
export function warn(message: string): void {
  clearStatus();
  process.stderr.write(`householder: ${printable(message)}\n`);
}

/** Runs work that must tidy up when it is stopped. The first Ctrl-C or SIGTERM aborts its signal; a second ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}
