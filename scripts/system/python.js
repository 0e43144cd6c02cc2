// @ts-check
import { aptInstall, mayUseApt } from './apt.js';
import { CommandError } from './command-error.js';
import { run } from './processes.js';

/** A distribution's packages belong to its own Python, which need not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3', 'python'];

/** The first Python that has this module. @param {string} module */
export async function findPython(module) {
  for (const python of PYTHONS) {
    if (
      await run(python, ['-c', `import ${module}`]).then(
        () => true,
        () => false,
      )
    )
      return python;
  }
  return undefined;
}

/** The same, after installing Debian's package where there is none. @param {string} module @param {string} aptPackage */
export async function pythonWith(module, aptPackage) {
  let python = await findPython(module);
  if (!python && (await mayUseApt())) {
    console.error(`Installing ${aptPackage} with apt-get.`);
    await aptInstall(aptPackage);
    python = await findPython(module);
  }
  if (python) return python;
  throw new CommandError(`No Python here has ${module}. Install it, as ${aptPackage} on Debian.`);
}
