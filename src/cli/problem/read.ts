// From the file that the command is given to a parsed problem.
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { extensionOf, readInput, whyMissing } from '../input-file.js';
import { MAX_BYTES } from '../limits.js';
import { decodeText } from '../text/decode.js';
import { FORMAT, KINDS, OPTIONS, problemRule, SOLVE_OPTIONS, VERSION, type Kind } from './format.js';
import { parseJson } from './json.js';
import { choice, entry, mustBe, refuse, whole, type Place } from './rules.js';
import type { InputFile, ParsedProblem, SolverSettings, SolveSettings } from './types.js';

/** What the command line says of the problem. Its settings overrule the file's. */
export interface Request {
  file: string;
  rhs?: string;
  /** Whatever the file's name. */
  isMatrix?: boolean;
  solver: SolverSettings;
  solve: SolveSettings;
}

function locate(name: string, folder: string): InputFile {
  const path = resolve(folder, name);
  const fault = whyMissing(path);
  if (fault) throw invalidInput(fault.replace(/^there/, 'There'));
  return { path, name };
}

async function holdsMatrix({ path }: InputFile): Promise<boolean> {
  if (['mtx', 'mm', 'gz'].includes(extensionOf(path))) return true;
  // Reading it as a problem will tell why it does not open.
  const file = await open(path).catch(() => undefined);
  const head = await file?.read(Buffer.alloc(32)).finally(() => file.close());
  return /%MatrixMarket/i.test(head?.buffer.toString('latin1') ?? '');
}

/** Before any other key, since another format or a later version has other keys. */
function checkHead(root: Place): void {
  const [format, version] = [entry(root, 'format'), entry(root, 'version')];
  if (!(root.value instanceof Map)) throw mustBe(root, `an object, such as { "grid": { "size": [65, 65] }, "rhs": 1 }`);
  if (format) choice([FORMAT]).read(format);
  else if (!['grid', 'mesh', 'rhs'].some((key) => entry(root, key))) {
    throw refuse(root, `this is no problem file. One has "format": "${FORMAT}", and a grid or a mesh.`);
  }
  if (version && whole(1).read(version) > VERSION) {
    const given = show(version.value);
    throw refuse(version, `the file has version ${given}, newer than the ${VERSION} that is known. Update gridsolve.`);
  }
}

export function parseProblem(source: InputFile, bytes: Uint8Array): ParsedProblem {
  const json = parseJson(source.name, decodeText(source.name, bytes));
  const root: Place = { ...json, key: '', source, found: { files: [source], formulas: [] } };
  checkHead(root);
  const named = entry(root, 'kind');
  const kind = named ? choice(KINDS).read(named) : 'poisson';
  const { rhs = 0, options = {}, ...problem } = problemRule(kind).read(root);
  for (const key of ['$schema', 'format', 'version', 'kind', 'description']) delete problem[key];

  // There z would be 0, and not the axis that its author thinks of.
  const cylindrical = (problem.grid as { coordinates?: string })?.coordinates === 'cylindrical';
  const withZ = cylindrical && root.found.formulas.find(({ value }) => /\bz\b/i.test(String(value)));
  if (withZ)
    throw refuse(withZ, `${withZ.key} uses z. On a cylindrical grid, write x for the radius and y for the axis.`);

  const settings = (ofSolve: boolean) =>
    Object.fromEntries(Object.entries(options as object).filter(([key]) => key in SOLVE_OPTIONS === ofSolve));
  const described = { source, inputs: root.found.files, solver: settings(false), solve: settings(true) };
  // The rules have checked what the types say.
  return { ...described, kind, problem, rhs } as unknown as ParsedProblem;
}

function overrule({ kind, source, solver: ofFile }: ParsedProblem, ofFlags: SolverSettings): SolverSettings {
  const misfit = Object.keys(ofFlags).find((key) => !(key in OPTIONS[kind as Kind]));
  if (misfit) throw invalidInput(`${source.name} is a ${kind} problem, which takes no ${misfit}. Leave out that flag.`);
  // On a grid, only CG has a preconditioner.
  const needsCg = kind === 'poisson' && (ofFlags.preconditioner ?? 'none') !== 'none';
  const { method = needsCg ? 'cg' : ofFile.method } = ofFlags;
  // The file's other choices were made for its own method.
  const kept = method === ofFile.method ? ofFile : ofFile.precision && { precision: ofFile.precision };
  return { ...kept, ...ofFlags, ...(method && { method }) };
}

export async function readProblem(
  { file, rhs, isMatrix, solver, solve }: Request,
  folder: string,
): Promise<ParsedProblem> {
  const source = locate(file, folder);
  if (isMatrix || (await holdsMatrix(source))) {
    const vector = rhs === undefined ? undefined : locate(rhs, folder);
    return { kind: 'matrix', source, rhs: vector, inputs: vector ? [source, vector] : [source], solver, solve };
  }
  if (rhs !== undefined) throw invalidInput(`--rhs goes with a Matrix Market file. Put "rhs" into ${file}.`);
  if (['msh', 'npy', 'csv', 'png'].includes(extensionOf(file))) {
    throw invalidInput(`${file} is neither a problem nor a matrix. Name it in a problem file, as { "file": … }.`);
  }
  const parsed = parseProblem(source, await readInput(source, MAX_BYTES.problem, 'Put large fields in .npy files.'));
  return { ...parsed, solver: overrule(parsed, solver), solve: { ...parsed.solve, ...solve } };
}
