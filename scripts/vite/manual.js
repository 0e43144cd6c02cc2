// @ts-check
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { manualFiles } from '../manual/files.js';
import { root } from './source.js';

const SHELL = 'manual/index.html';
/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html', '.json': 'application/json', '.svg': 'image/svg+xml', '.png': 'image/png' };

/**
 * Adds docs/ and the examples' source to the site. Vite builds one page, the shell; the manual's pages are copies of it
 * in the same folder, so its relative links to scripts and styles hold for them all.
 * @returns {import('vite').Plugin}
 */
export const manual = () => ({
  name: 'gridsolve:manual',
  enforce: 'post',
  generateBundle(_, bundle) {
    const shell = /** @type {import('vite').Rolldown.OutputAsset} */ (bundle[SHELL]);
    for (const [name, make] of manualFiles(String(shell.source))) {
      const fileName = `manual/${name}`;
      if (fileName === SHELL) shell.source = make();
      else this.emitFile({ type: 'asset', fileName, source: make() });
    }
  },
  configureServer(server) {
    server.middlewares.use('/manual/', async (request, response, next) => {
      try {
        const name = request.url?.split('?')[0].slice(1) || 'index.html';
        const shell = await server.transformIndexHtml(`/${SHELL}`, readFileSync(join(root, 'examples', SHELL), 'utf8'));
        const content = manualFiles(shell).get(name)?.();
        if (content === undefined) return next();
        response.writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'application/octet-stream' }).end(content);
      } catch (error) {
        next(error);
      }
    });
  },
});
