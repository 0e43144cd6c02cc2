// A sparse system as the driver sees it. A first blueprint only chooses the route, and hands over to that route's.
import { padToFour, type Scope } from '../backend/backend.js';
import type { Tuning } from '../backend/tuning.js';
import { lazy } from '../base/lazy.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import { superviseSteps } from '../base/steps.js';
import type { Work } from '../direct/progress.js';
import type { Method } from '../methods/method.js';
import { isRelaxation } from '../methods/relaxation.js';
import type { Blueprint, System } from '../solver/system.js';
import { conditioningOf, tightest, UNBOUNDED } from './accuracy/amplification.js';
import { exactOf } from './accuracy/exact.js';
import { hidesSingularValue } from './accuracy/rank.js';
import { residualCheckOf } from './accuracy/residual-check.js';
import { diffusiveAmplification, sampleAmplification } from './accuracy/sample.js';
import { coarsenMatrix } from './amg-preconditioner.js';
import { methodBuilder } from './build-method.js';
import { checkVector } from './check-vector.js';
import { chooseRoute, iterativeRoute, type Route } from './choose-route.js';
import { errorLimitOf, withLimits } from './limits.js';
import { createSparseOperator } from './operator.js';
import type { SparseSettings } from './options.js';
import { preparePadding } from './padding.js';
import { buildDirect, buildMultigridCg } from './strong-methods.js';
import { surveyOf, type Survey } from './survey.js';

export interface SparseProblem {
  survey: Survey;
  /** Its `signal` and `onProgress` are heeded whenever a route is built, for as long as they are in it. */
  settings: SparseSettings;
  /** For a solver that measures another's errors: that one's settings, which serve where 'auto' knows no better. */
  audits?: SparseSettings;
}

/** The iterations that a set-up may spend on a sample, unless a verdict is waiting for it. */
const SAMPLE_ITERATIONS = 2000;

const isStrong = ({ plan }: Route, { survey, settings }: SparseProblem) =>
  plan.method === 'direct' ||
  (settings.method === 'auto' && !survey.floating && plan.method === 'cg' && plan.preconditioner === 'amg');

function supervise<T>({ settings }: SparseProblem, scope: Scope, work: Work<T>): Promise<T> {
  const { method, signal, onProgress } = settings;
  const reports = method === 'auto' || method === 'direct';
  return superviseSteps(work, { pause: () => scope.backend.pause(), signal, ...(reports && { onProgress }) });
}

function basics({ survey, settings }: SparseProblem) {
  const { rows, columns } = survey.snapshot;
  return {
    precision: settings.precision,
    sample: (name: string, values: unknown) =>
      rows !== columns && name !== 'rhs'
        ? checkVector(name, values, columns, 'column')
        : checkVector(name, values, rows),
    describeIndex: (index: number) => `row ${index}`,
  };
}

type Chooser = (survey: Survey, settings: SparseSettings, tuning: Tuning) => Work<Route>;

const chooseThriftily: Chooser = (...given) => chooseRoute(...given, true);

export function sparseBlueprint(problem: SparseProblem, choose: Chooser = chooseRoute): Blueprint {
  const { survey, settings, audits } = problem;
  return {
    ...basics(problem),
    async build(scope) {
      const route = await supervise(problem, scope, choose(survey, settings, scope.backend.tuning));
      if (!audits) return { instead: routeBlueprint(problem, route) };
      if (route.samples && !isStrong(route, problem) && !isRelaxation(audits.method)) {
        const own = { ...problem, settings: { ...audits, precision: settings.precision } };
        const { plan } = await supervise(own, scope, iterativeRoute(survey, own.settings, scope.backend.tuning));
        return { instead: routeBlueprint(own, { ...route, plan }) };
      }
      return { instead: routeBlueprint(problem, { ...route, wide: true }) };
    },
  };
}

/** The host's share of a route's set-up, which is done once for all the backends and precisions that build it. */
const prepare = ({ survey: { snapshot, floating }, settings }: SparseProblem, { plan }: Route) => ({
  hierarchy: lazy(() => coarsenMatrix(snapshot.matrix, false)),
  iterative: lazy(() => methodBuilder(snapshot.matrix, plan, settings, floating)),
});

function routeBlueprint(problem: SparseProblem, route: Route, host = prepare(problem, route)): Blueprint {
  const { survey, settings, audits } = problem;
  const { snapshot, floating } = survey;
  const { matrix, rows, columns } = snapshot;
  const { precision } = settings;
  const { plan, factored, amplification } = route;
  const revised = (changes: Partial<Route>) => routeBlueprint(problem, { ...route, ...changes }, host);
  const leastSquares = plan.method === 'lsqr';
  const narrow = precision === 'f32' && !route.wide;

  async function buildMethod(scope: Scope, working: Precision, delivered: Precision): Promise<Method> {
    const operator = { ...createSparseOperator(scope, working, matrix), delivered };
    if (plan.method === 'direct') return buildDirect(operator, factored!, (work) => supervise(problem, scope, work));
    if (!isStrong(route, problem)) return host.iterative()(operator);
    return buildMultigridCg(operator, host.hierarchy(), route.wideCycle ? working : innerPrecision(working), plan);
  }

  async function buildSystem(scope: Scope, working: Precision, delivered: Precision): Promise<System> {
    const size = Math.max(rows, columns);
    const limit = errorLimitOf(plan, snapshot.spread, amplification, working);
    // Without a factor, LSQR's own verdict stands: a matrix of any rank has a solution of least norm. But where it
    // mistakes the rank, only a measured error will do.
    const ownVerdict = leastSquares && !(factored && rows === columns);
    const known = !ownVerdict ? amplification : hidesSingularValue(snapshot, working) ? UNBOUNDED : undefined;
    const counts = rows === columns ? undefined : { rhs: rows, solution: columns };
    return {
      layout: { size: [size, 1, 1], pitch: padToFour(size), margin: [0, 0, 0], counts },
      unit: snapshot.unit,
      method: withLimits(await buildMethod(scope, working, delivered), matrix, plan, settings),
      pad: preparePadding(scope, working, rows, columns),
      conditioning: known && conditioningOf(known, limit),
    };
  }

  async function sample({ backend }: Scope, working: Precision): Promise<Blueprint> {
    const build = async (scope: Scope) => ({ ...(await buildSystem(scope, working, working)), unit: 1 });
    const limits = { maxIterations: audits ? undefined : SAMPLE_ITERATIONS, signal: settings.signal };
    const measure = survey.elements ? diffusiveAmplification : sampleAmplification;
    const found = await measure(backend, { ...basics(problem), precision: working, build }, matrix, limits);
    return revised({ amplification: tightest(amplification, found), samples: false });
  }

  const automatic = (precision: Precision): SparseSettings => ({ method: 'auto', omega: 1, precision });
  const regularSurvey = lazy(() => (floating ? surveyOf({ ...snapshot, matrix: floating.grounded }, 'auto') : survey));
  const trusted = () =>
    sparseBlueprint({ survey: regularSurvey(), settings: automatic(precision), audits: settings }, chooseThriftily);
  const singular = survey.factored === 'singular';
  const unfactored =
    plan.method === 'direct' && settings.method === 'auto' ? () => sparseBlueprint(problem, iterativeRoute) : undefined;
  return {
    ...basics(problem),
    wide: route.wide,
    async build(scope, working) {
      if (route.samples) return { instead: await sample(scope, working) };
      const system = await buildSystem(scope, working, precision);
      if (!isStrong(route, problem) || system.method.rule.trusted) return system;
      // The probe has found that rounding spoils the factor or the cycle.
      if (narrow && !route.lean) return { instead: revised({ wide: true }) };
      const cyclesNarrowly = plan.method === 'cg' && working === 'df64' && !route.wideCycle;
      return cyclesNarrowly ? { instead: revised({ wideCycle: true }) } : system;
    },
    fallback: precision === 'f32' && route.wide ? () => revised({ wide: false, lean: true }) : unfactored,
    reference: () =>
      leastSquares || floating || singular || plan.method === 'direct'
        ? routeBlueprint({ survey, settings: { ...settings, precision: 'f64' } }, route, host)
        : sparseBlueprint({ survey, settings: automatic('f64'), audits: settings }),
    residualCheck: residualCheckOf(snapshot),
    exact: singular || (leastSquares && !factored) ? undefined : exactOf(survey, precision, factored, trusted),
  };
}
