// What 'auto' does with a matrix, and how much any method learns about it for the sake of its error estimate.
import type { Tuning } from '../backend/tuning.js';
import { analyse } from '../direct/analyse.js';
import type { Work } from '../direct/progress.js';
import { radiusRatio } from '../matrix/square-matrix.js';
import { suffices, UNBOUNDED, type Amplification } from './accuracy/amplification.js';
import { boundByDominance } from './accuracy/dominance.js';
import { factorAnalysed, type Budget, type Factored } from './factoring.js';
import type { SparseSettings } from './options.js';
import { DOMINANT, isDiffusive, planSolve, type Plan } from './plan.js';
import { seekFactor, type Survey } from './survey.js';

export interface Route {
  plan: Plan;
  /** Of the survey's `regular`. It measures errors, and for `'direct'` it solves too. */
  factored?: Factored;
  amplification: Amplification;
  wide: boolean;
  /** Whether the device has no room to work wide. */
  lean?: boolean;
  /** Whether the set-up has yet to find the amplification, by a solve. */
  samples?: boolean;
  /** Whether multigrid has to cycle in the working precision. */
  wideCycle?: boolean;
}

/** A matrix of up to this many entries is factored whatever the method, if that takes no more than some 50 ms. */
const SMALL_MATRIX = 2 ** 16;
const SMALL_FACTOR: Budget = { entries: 2 ** 20, flops: 1e8, depth: Infinity };
/** 512 MiB, and some tens of seconds: what is worth spending where iterations may fail. */
const LARGE_FACTOR = { entries: 2 ** 26, flops: 3e10 };
/** Where they are likely to succeed, a factor may cost as much as a few hundred of them. */
const PER_ENTRY = { entries: 32, flops: 2000 };
/** The most levels of a factor's tree on a GPU. Each takes two dispatches. */
const DEEPEST_TREE = 256;
/** From this many rows, iterations that are known to be few beat any factor. */
const MANY_ROWS = 2 ** 15;
/** Up to this condition number, the diagonal is preconditioner enough. */
const EASY = 100;

const entriesOf = ({ snapshot: { matrix } }: Survey) => matrix.diagonal.length + matrix.values.length;

/** Whether the caller has left the whole choice to 'auto'. */
const isOpen = ({ method, preconditioner, restart }: SparseSettings) =>
  method === 'auto' && preconditioner === undefined && restart === undefined;

/** `thrifty` says that some iteration is known to work. */
export function* chooseRoute(survey: Survey, settings: SparseSettings, tuning: Tuning, thrifty = false): Work<Route> {
  if (settings.method === 'direct') {
    const analysis = yield* analyse(survey.snapshot.matrix, { ordering: settings.ordering });
    return directRoute(survey, settings, (survey.factored = yield* factorAnalysed(analysis)));
  }
  const { rows, columns } = survey.snapshot;
  if (isOpen(settings) && rows === columns && !survey.floating) {
    const budget = yield* budgetFor(survey, tuning, thrifty);
    const factored = budget && (yield* seekFactor(survey, budget));
    if (factored && factored.factor.panels.depth <= budget.depth) return directRoute(survey, settings, factored);
  }
  return yield* iterativeRoute(survey, settings, tuning);
}

function* dominanceOf(survey: Survey): Work<Amplification> {
  return (survey.dominance ??= yield* boundByDominance(survey.snapshot.matrix));
}

function* budgetFor(survey: Survey, { immediate }: Tuning, thrifty: boolean): Work<Budget | undefined> {
  const { matrix, rows } = survey.snapshot;
  const depth = immediate ? Infinity : DEEPEST_TREE;
  const iteratesFast =
    survey.elements === 'shapely' || isDiffusive(matrix) || (yield* dominanceOf(survey)).condition <= EASY;
  if (iteratesFast && rows >= MANY_ROWS) return undefined;
  if (!thrifty && !iteratesFast && radiusRatio(matrix) > DOMINANT) return { ...LARGE_FACTOR, depth };
  const modest = (cost: 'entries' | 'flops') =>
    Math.min(LARGE_FACTOR[cost], SMALL_FACTOR[cost] + PER_ENTRY[cost] * entriesOf(survey));
  return { entries: modest('entries'), flops: modest('flops'), depth };
}

function directRoute(survey: Survey, settings: SparseSettings, factored: Factored): Route {
  const { amplification } = factored;
  const plan = planSolve(survey.snapshot, { ...settings, method: 'direct' });
  return { plan, factored, amplification, wide: !suffices('f32', amplification) };
}

export function* iterativeRoute(survey: Survey, settings: SparseSettings, tuning: Tuning): Work<Route> {
  const { snapshot, floating } = survey;
  const square = snapshot.rows === snapshot.columns;
  const factored = entriesOf(survey) <= SMALL_MATRIX ? yield* seekFactor(survey, SMALL_FACTOR) : undefined;
  const regular = square && !floating && survey.factored !== 'singular';
  const amplification = regular ? (factored?.amplification ?? (yield* dominanceOf(survey))) : UNBOUNDED;
  const cycles = floating
    ? snapshot.rows >= MANY_ROWS && survey.factored !== 'singular'
    : regular && amplification.condition > EASY;
  const known = { regular, cycles, diffusive: !!survey.elements, parallel: !tuning.immediate };
  // A floating part of one or two rows would make the matrix look indefinite.
  const asGrounded = floating && planSolve({ ...snapshot, matrix: floating.grounded }, settings, known);
  const plan = asGrounded?.method === 'cg' ? asGrounded : planSolve(snapshot, settings, known);
  const chooses = regular && settings.method === 'auto';
  const samples = chooses && !factored && !suffices('df64', amplification);
  return { plan, factored, amplification, wide: chooses && !suffices('f32', amplification), samples };
}
