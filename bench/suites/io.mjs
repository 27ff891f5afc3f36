import { encodeMatrix, readMatrix } from 'householder/io';
import { python } from '../peers.mjs';

const [ROWS, COLS] = [20_000, 10];
const sample = () => ({
  rows: ROWS,
  cols: COLS,
  data: Float64Array.from({ length: ROWS * COLS }, (_, k) => Math.sin(k)),
});

/** A Python peer, for which `data` holds the bytes that the statement `write` sends to `out`. */
const peer = (write, run) =>
  python({
    setup: `import io, scipy.io; a = np.sin(np.arange(${ROWS * COLS})).reshape(${ROWS}, -1); out = io.BytesIO(); ${write}; data = out.getvalue()`,
    run,
  });

function reading(format) {
  return () => {
    // The first call, which only warms up, makes the bytes.
    let bytes;
    return async () => readMatrix((bytes ??= await encodeMatrix(sample(), { format })));
  };
}

const SAVE_TEXT = "np.savetxt(out, a, '%.17g', ',')";

export default [
  {
    name: 'read 200,000 numbers of CSV',
    setup: reading('csv'),
    peers: [peer(SAVE_TEXT, "np.loadtxt(io.BytesIO(data), delimiter=',')")],
  },
  {
    name: 'read 200,000 numbers of Matrix Market',
    setup: reading('mtx'),
    peers: [peer('scipy.io.mmwrite(out, a)', 'scipy.io.mmread(io.BytesIO(data))')],
  },
  {
    name: 'read 200,000 numbers of .npy',
    setup: reading('npy'),
    peers: [peer('np.save(out, a)', 'np.load(io.BytesIO(data))')],
  },
  {
    name: 'write 200,000 numbers of CSV',
    setup() {
      const a = sample();
      return () => encodeMatrix(a, { format: 'csv' });
    },
    peers: [peer('pass', `out = io.BytesIO(); ${SAVE_TEXT}`)],
  },
];
