// An HTTP server that solves eigenproblems, measured under a load of its own making: first with the blocking call,
// then with the promise. The event-loop delay is how long any other request would have had to wait.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Matrix } from 'householder';
import * as blocking from 'householder/linalg';
import * as promises from 'householder/linalg/promises';

const order = Number(process.argv[2] ?? 800);
const REQUESTS = 8;
const matrix = Matrix.fromFunction(order, order, (i, j) => 1 + Math.min(i, j));

const server = createServer(async (request, response) => {
  // If the client goes away, its work is dropped.
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  try {
    const { values } =
      request.url === '/blocking' ? blocking.eigh(matrix) : await promises.eigh(matrix, { signal: gone.signal });
    response.end(JSON.stringify({ largest: values.at(-1) }));
  } catch (error) {
    response.writeHead(500).end(JSON.stringify({ code: error.code }));
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const get = async (path) => (await fetch(`http://127.0.0.1:${server.address().port}/${path}`)).json();

for (const path of ['blocking', 'promise']) {
  await get(path);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const start = performance.now();
  delay.enable();
  await Promise.all(Array.from({ length: REQUESTS }, () => get(path)));
  delay.disable();
  const [total, typical, worst] = [performance.now() - start, delay.percentile(99) / 1e6, delay.max / 1e6].map(
    Math.round,
  );
  console.log(
    `${path}: ${REQUESTS} requests in ${total} ms; event-loop delay ${typical} ms at the 99th percentile, ${worst} ms at worst`,
  );
}
server.close();
server.closeAllConnections();
