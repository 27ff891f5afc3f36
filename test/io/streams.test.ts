import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Matrix } from '../../lib/core/index.js';
import { encodeMatrix, readMatrix, writeMatrix } from '../../lib/io/index.js';
import { writeTo } from '../../lib/io/stream/destination.js';
import { dribble, file, newPath, npy } from './support.js';

const TEXT = '1,2\n3,4\n';
const ROWS = [
  [1, 2],
  [3, 4],
];

describe('sources', () => {
  test.each([
    ['a file URL', () => pathToFileURL(file('a.csv', TEXT))],
    ['a gzipped file, whatever its name', () => file('a', gzipSync(TEXT))],
    ['an ArrayBuffer', () => new TextEncoder().encode(TEXT).buffer],
    ['a stream of strings', () => Readable.from(['1,', '2\n3,4'])],
    ['a web stream', () => new Blob([TEXT]).stream()],
    ['gzip a byte at a time', () => dribble(gzipSync(TEXT), 1)],
  ])('%s', async (_, make) => expect((await readMatrix(make())).toArray()).toEqual(ROWS));

  test('what cannot be read is named', async () => {
    await expect(readMatrix(newPath('absent.csv'))).toRejectWith('ERR_ARGUMENT', /absent.csv: no such file/);
    await expect(readMatrix(dirname(newPath('a')))).toRejectWith('ERR_ARGUMENT', /directory/);
    await expect(readMatrix(TEXT)).toRejectWith('ERR_ARGUMENT', /Buffer.from/);
    await expect(readMatrix(7)).toRejectWith('ERR_ARGUMENT', /a path, bytes or a stream/);
    await expect(readMatrix(Readable.from([{}]))).toRejectWith('ERR_ARGUMENT', /each chunk/);
    await expect(readMatrix(gzipSync(TEXT).subarray(0, -3))).toRejectWith('ERR_PARSE', /gzip data is damaged/);
  });

  test("a stream's own error passes through", async () => {
    const error = new Error('lost');
    async function* failing() {
      yield gzipSync(TEXT.repeat(100), { level: 0 }).subarray(0, 700);
      throw error;
    }
    await expect(readMatrix(failing())).rejects.toBe(error);
  });

  test('a bomb is refused, but a small matrix of zeros is no bomb', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 22, '0,0\n'));
    await expect(readMatrix(Buffer.concat(Array(2000).fill(member)))).toRejectWith('ERR_LIMIT', /set maxBytes/);
    expect((await readMatrix(gzipSync(npy('<f8', '500, 500', new Float64Array(250_000))))).rows).toBe(500);
  });

  test('maxBytes counts unzipped bytes', async () => {
    expect((await readMatrix(gzipSync(TEXT), { maxBytes: 8 })).rows).toBe(2);
    for (const bytes of [Buffer.from(TEXT), gzipSync(TEXT)])
      await expect(readMatrix(bytes, { maxBytes: 7 })).toRejectWith('ERR_LIMIT');
  });

  test('an endless line is refused', async () => {
    async function* endless() {
      for (const chunk = Buffer.alloc(2 ** 16, '1'); ;) yield chunk;
    }
    await expect(readMatrix(endless())).toRejectWith('ERR_LIMIT', /line 1: is longer/);
  });

  test.each([false, true])('onProgress stops a reader, which closes its stream (gzip: %s)', async (gzip) => {
    const text = Buffer.from(TEXT.repeat(1000));
    const stream = Readable.from(dribble(gzip ? gzipSync(text, { level: 0 }) : text, 100));
    const stopped = readMatrix(stream, { onProgress: ({ bytes }) => bytes < 2000 });
    await expect(stopped).rejects.toMatchObject({ name: 'AbortError', message: 'readMatrix: stopped by onProgress' });
    expect(stream.destroyed).toBe(true);
  });

  test('an error from onProgress passes through, even if it is one of a file', async () => {
    const reading = readMatrix(file('a.csv', TEXT), { onProgress: () => readFileSync(newPath('absent.log')) });
    await expect(reading).rejects.toMatchObject({ code: 'ENOENT', path: expect.stringMatching(/absent.log/) });
  });

  test('bytes in memory do not hold up the event loop', async () => {
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    const bytes = npy('<f8', '300000,', new Float64Array(300_000));
    await expect(readMatrix(bytes, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('a stream may reuse its buffer', async () => {
    async function* reusing(shared = Buffer.alloc(2)) {
      for (const piece of TEXT.match(/../gs)) yield shared.fill(piece);
    }
    expect((await readMatrix(reusing())).toArray()).toEqual(ROWS);
  });

  test('progress is reported, and an abort ends the wait for a silent stream', async () => {
    const onProgress = jest.fn();
    await readMatrix(file('a.csv', TEXT), { onProgress });
    expect(onProgress).toHaveBeenLastCalledWith({ bytes: 8, total: 8 });
    await expect(readMatrix(new PassThrough(), { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});

describe('destinations', () => {
  test('.gz compresses', async () => {
    const path = newPath('a.tsv.gz');
    await writeMatrix(path, ROWS);
    expect(String(gunzipSync(readFileSync(path)))).toBe('1\t2\n3\t4\n');
    expect(String(gunzipSync(await encodeMatrix(ROWS, { format: 'csv', gzip: true })))).toBe(TEXT);
  });

  test.each([false, true])('a failure or an abort midway leaves the old file and no other (gzip: %s)', async (gzip) => {
    const path = file('a.csv', 'old');
    const controller = new AbortController();
    function* content(interrupt) {
      yield 'x'.repeat(200_000);
      interrupt();
      yield 'y';
    }
    await expect(
      writeTo(
        'test',
        path,
        content(() => JSON.parse('{')),
        { gzip },
      ),
    ).rejects.toMatchObject({ name: 'SyntaxError' });
    const aborted = writeTo(
      'test',
      path,
      content(() => controller.abort()),
      { gzip, signal: controller.signal },
    );
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
    expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['old', ['a.csv']]);
  });

  test('a link stays a link, and a private file stays private', async () => {
    const [path, link] = [file('a.csv', 'old'), newPath('link.csv')];
    chmodSync(path, 0o600);
    symlinkSync(path, link);
    await writeMatrix(link, ROWS);
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
      TEXT,
      0o600,
      true,
    ]);
  });

  test('streams are written and left open', async () => {
    const chunks = [];
    const node = new Writable({ write: (chunk, _, done) => setImmediate(() => done(void chunks.push(chunk))) });
    const web = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
    for (const stream of [node, web, node, web]) await writeMatrix(stream, Matrix.from(ROWS), { format: 'csv' });
    expect(chunks.join('')).toBe(TEXT.repeat(4));
  });

  test('what cannot be written is named', async () => {
    await expect(writeMatrix(newPath('no/a.csv'), ROWS)).toRejectWith('ERR_ARGUMENT', /cannot write .*a.csv/);
    const broken = new Writable({ write: (chunk, _, done) => done(new Error('full')) });
    await expect(writeMatrix(broken, ROWS, { format: 'csv' })).rejects.toThrow('full');
    await expect(writeMatrix(broken, ROWS, { format: 'csv' })).toRejectWith('ERR_ARGUMENT', /closed/);
  });
});
