// Serves the built page to this machine alone. `PORT=0` takes any free port.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const host = '127.0.0.1';
const port = Number(process.env.PORT || 4173);
const page = readFileSync(new URL('../dist/index.html', import.meta.url));

const server = createServer(({ url }, response) => {
  if (url?.split('?')[0] === '/') response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(page);
  else response.writeHead(404).end('Not found. The playground is at /.');
});
server.on('error', ({ message }) => {
  console.error(`Cannot serve the playground: ${message}. Set PORT to a free port.`);
  process.exitCode = 1;
});
server.listen(port, host, () => {
  console.log(`The playground is at http://${host}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it).`);
});
