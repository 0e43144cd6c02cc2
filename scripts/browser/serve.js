// @ts-check
import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * Serves pages and scripts from memory on 127.0.0.1, which browsers count as secure enough for WebGPU.
 * @param {Record<string, string>} files text by path
 */
export async function serveFiles(files) {
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? '/', 'http://localhost').pathname;
    const type = path.endsWith('.js') ? 'text/javascript' : 'text/html';
    const status = Object.hasOwn(files, path) ? 200 : path === '/favicon.ico' ? 204 : 404;
    response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(status === 200 ? files[path] : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}/`,
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
