import { uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkChoice } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { superviseSteps } from '../base/steps.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import { assembledPencil } from './assembled-pencil.js';
import { deliver, opener } from './deliver.js';
import { ESSENTIAL, factorBelow, firstShifts, tooLargeToFactor } from './inverses.js';
import { findLeast } from './least.js';
import { multiple, spectrumBounds } from './matrices.js';
import { checkDefinite, copyInitial, copyMass, copySquare } from './matrix-input.js';
import { checkCount, checkSearch } from './options.js';
import { findFarthest, findNearest } from './transformed.js';
import type { EigenpairOptions, Modes } from './types.js';
import type { Found, Search, Workshop } from './workshop.js';

const METHODS = ['auto', 'lobpcg', 'lanczos', 'arnoldi', 'power', 'inverse'] as const;

type Request = Pick<EigenpairOptions, 'which' | 'near'> & { method: (typeof METHODS)[number]; symmetric: boolean };

/**
 * Finds some eigenvalues and eigenvectors of A·x = λ·x for a sparse matrix, or of A·x = λ·M·x with a `mass`.
 *
 * @example
 * const { values, vectors } = await findEigenpairs(context, matrix, { count: 6, which: 'largest' });
 */
export async function findEigenpairs(context: Context, matrix: CsrMatrix, options: EigenpairOptions): Promise<Modes> {
  const search = checkSearch(options, ['which', 'mass', 'method', 'initial']);
  const backend = uncheckedBackendFor(context, search.precision);
  const { matrix: stiffness, asymmetry } = copySquare('matrix', matrix);
  const request = checkRequest(options, asymmetry);
  const mass = copyMass(options.mass, matrix.rows);
  checkCount(search.count, matrix.rows);
  search.initial = copyInitial(options.initial, matrix.rows, search.count);
  await superviseSteps(checkDefinite(mass), { pause: () => backend.pause(), signal: search.signal });

  const { method, symmetric, which } = request;
  // For a symmetric matrix, every method seeks the least eigenvalues: of −A, if the largest are wanted.
  const posed = assembledPencil(
    { stiffness, mass, expand: (x) => x.slice() },
    symmetric && which === 'largest' ? -1 : 1,
  );
  const open = opener(context, posed, search);
  const near = request.near === undefined ? undefined : request.near / posed.unit;
  const found = await (method === 'lobpcg'
    ? findLeast(posed.pencil, search, open)
    : open('wide', (workshop) => findTransformed(workshop, search, { ...request, near })));
  return deliver(found, posed, search, method);
}

function checkRequest({ method = 'auto', which, near }: EigenpairOptions, asymmetry?: [number, number]): Request {
  checkChoice('method', method, METHODS);
  if (which !== undefined) checkChoice('which', which, ['smallest', 'largest']);
  if (which !== undefined && near !== undefined)
    throw invalidInput('which and near are both given. Give only one of them.');
  if (method === 'auto') method = asymmetry ? 'arnoldi' : near === undefined ? 'lobpcg' : 'lanczos';
  if (asymmetry && (method === 'lobpcg' || method === 'lanczos')) {
    const entry = `row ${asymmetry[0]}, column ${asymmetry[1]}`;
    throw invalidInput(
      `Method '${method}' needs a symmetric matrix, but the entry in ${entry} differs from its mirror image. Use 'arnoldi'.`,
    );
  }
  if (near !== undefined && (method === 'lobpcg' || method === 'power')) {
    throw invalidInput(`Method '${method}' finds the ends of a spectrum. For near, use 'auto' or 'inverse'.`);
  }
  if (asymmetry && method === (which === 'largest' ? 'inverse' : which && 'power')) {
    throw invalidInput(
      `Method '${method}' cannot find the ${which} eigenvalues of a matrix that is not symmetric. Use 'auto'.`,
    );
  }
  return { method, which, near, symmetric: !asymmetry };
}

async function findTransformed(workshop: Workshop, search: Search, request: Request): Promise<Found> {
  const { method, symmetric, which, near } = request;
  const { pencil, supervise } = workshop;
  const aim = { symmetric, plain: method === 'power' || method === 'inverse' };
  if (near !== undefined) return findNearest(workshop, search, aim, near);
  if (method === 'power' ? !symmetric || !which : !symmetric && which === 'largest')
    return findFarthest(workshop, search, aim, 0);
  if (!symmetric) return findNearest(workshop, search, aim, 0);

  // The least eigenvalues are those nearest to a bound below them all, and those farthest from one above.
  const bound = async (of: typeof pencil) => {
    const below = await supervise(factorBelow(of, firstShifts(of), ESSENTIAL));
    if (typeof below === 'string') throw tooLargeToFactor();
    return below.shift;
  };
  if (method !== 'power') return findNearest(workshop, search, aim, await bound(pencil));
  const negated = { ...pencil, stiffness: lazy(() => multiple(-1, pencil.stiffness())) };
  return findFarthest(workshop, search, aim, pencil.mass ? -(await bound(negated)) : spectrumBounds(pencil).upper);
}
