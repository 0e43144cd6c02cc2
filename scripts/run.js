// @ts-check
// Runs scripts/commands/<name>.js. It has to work on a fresh clone, so it imports nothing from npm.
import { CommandError } from './system/command-error.js';
import { installNpmPackages } from './system/npm.js';

const [name] = process.argv.splice(2, 1);
try {
  await installNpmPackages();
  await import(`./commands/${name}.js`);
} catch (error) {
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  if (!(error instanceof CommandError) && !code?.startsWith?.('ERR_PARSE_ARGS')) throw error;
  console.error(`Error: ${error instanceof CommandError ? message : message.replaceAll('\n', ' ')}`);
  process.exit(1);
}
