// @ts-check
import { preview } from 'vite';

/**
 * Serves a built site on 127.0.0.1.
 * @param {string} directory
 * @param {string} [base] the path it appears under
 */
export async function serveSite(directory, base = '/') {
  const server = await preview({
    configFile: false,
    logLevel: 'error',
    appType: 'mpa',
    base,
    build: { outDir: directory },
    preview: { host: '127.0.0.1', port: 0 },
  });
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.httpServer.address());
  return { url: `http://127.0.0.1:${port}${base}`, close: () => server.close() };
}
