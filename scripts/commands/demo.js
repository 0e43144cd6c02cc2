// @ts-check
import { parseArgs } from 'node:util';
import { createServer, mergeConfig } from 'vite';
import { CommandError } from '../system/command-error.js';
import { siteConfig } from '../vite/site.js';

const { values } = parseArgs({ options: { port: { type: 'string', default: '5173' }, open: { type: 'boolean' } } });
if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
  throw new CommandError(`--port must be a number from 0 to 65535, but is "${values.port}".`);
}

const server = await createServer(
  mergeConfig(siteConfig(), { server: { host: '127.0.0.1', port: Number(values.port), open: values.open } }),
);
await server.listen();
server.printUrls();
