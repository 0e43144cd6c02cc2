import { buildInScope, isGpuBuffer, type Scope, type Vector } from '../backend/backend.js';
import { checkFlag, checkOptions, isArrayLike, show } from '../base/checks.js';
import { backendFor, type Context } from '../backend/context.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError, invalidInput, unsupported } from '../base/errors.js';
import { flat } from '../vectors/flat.js';
import { Lifetime } from '../base/lifetime.js';
import { copyKernel } from './copy-kernels.js';
import { scaleDown, scaleUp } from './host-scaling.js';
import { prepareSweeps } from './prepare-sweeps.js';
import { chooseRealRoutes } from './real/choose-routes.js';
import { checkFits, checkShape, describeLayout, lengthOf, sweepsOf, type Shape } from './shape.js';
import type { Fft, FftOptions } from './types.js';

/** The forward sweeps, then the inverse ones. Those along x are the first and the last. */
function prepareAxes(scope: Scope, shape: Shape) {
  const sweeps = [...sweepsOf(shape, false), ...sweepsOf(shape, true)];
  const [forward, inverse] = chooseRealRoutes(scope, shape.precision, sweeps[0]);
  const routes = sweeps.map((_, i) => (i === 0 ? forward : i === sweeps.length - 1 ? inverse : undefined));
  const inner = sweeps.map((sweep, i) => routes[i]?.inner ?? sweep);
  return prepareSweeps(scope, shape.precision, inner).map((sweep, i) => routes[i]?.around(sweep.run) ?? sweep);
}

function buildTransform(scope: Scope, shape: Shape) {
  const { precision } = shape;
  const dimensions = shape.size.length;
  const [staged, work] = [0, 1].map(() => scope.vector(precision, lengthOf(shape, true)));
  const sweeps = prepareAxes(scope, shape);
  const [forward, inverse] = [false, true].map((inverse) => {
    const own = inverse ? sweeps.slice(dimensions) : sweeps.slice(0, dimensions);
    const count = lengthOf(shape, inverse);
    const needsCopy = dimensions === 1 && !own[0].toleratesAliasing;
    const copy = needsCopy && scope.kernel(copyKernel, precision, { ...flat(scope, count), count });
    return (input: Vector, output: Vector, aliased: boolean) => {
      if (aliased && copy) {
        copy({ input, output: work });
        input = work;
      }
      own.forEach(({ run }, position) => run(position ? work : input, position < dimensions - 1 ? work : output));
    };
  });
  // An array goes up into `staged`, and its result comes down from `result`.
  return { forward, inverse, staged, result: dimensions === 1 ? work : staged };
}

/**
 * Compiles and allocates a batch of Fourier, cosine or sine transforms of one size.
 *
 * @example
 * const fft = await createFft(context, { size: [1000], kind: 'real' });
 * const spectrum = await fft.forward(samples); // 501 complex values
 */
export async function createFft(context: Context, options: FftOptions): Promise<Fft> {
  const shape = checkShape(options);
  const { precision, batch } = shape;
  const backend = await backendFor(context, precision);
  checkFits(backend, shape);
  const { scope, built } = await buildInScope(backend, (scope) => buildTransform(scope, shape));
  const lifetime = new Lifetime(backend.lifetime);
  lifetime.onEnd(() => scope.release());

  async function transformArray(data: ArrayLike<number>, inverse: boolean) {
    lifetime.check();
    if (isGpuBuffer(data)) throw unsupported('forward and inverse take arrays. Use encode for a GPUBuffer.');
    const length = lengthOf(shape, inverse);
    if (!isArrayLike(data) || data.length !== length) {
      const layout = describeLayout(shape, inverse);
      const looksReal = shape.kind === 'complex' && isArrayLike(data) && 2 * data.length === length;
      const remedy = looksReal ? " For real data, use kind 'real'." : '';
      throw invalidInput(`data must be an array of ${length} numbers (${layout}), but is ${show(data)}.${remedy}`);
    }
    const [values, exponents] = scaleDown(data, batch);
    const count = lengthOf(shape, !inverse);
    // The CPU works between the caller's array and the result, since a copy of each would cost a third as much again.
    const Values = precision === 'f32' ? Float32Array : Float64Array;
    const given = values instanceof Values && precision !== 'df64' && backend.borrow?.(values, precision);
    const own = backend.borrow && new Values(count);
    const output = own ? backend.borrow!(own, precision) : built.result;
    // Nothing is awaited between these three, so overlapping calls cannot interleave.
    if (!given) backend.write(built.staged, values);
    const submitted = backend.submit(() =>
      built[inverse ? 'inverse' : 'forward'](given || built.staged, output, false),
    );
    const result = own
      ? (await submitted, own)
      : (await lifetime.race(Promise.all([submitted, backend.read(output, count)])))[1];
    lifetime.check();
    return scaleUp(result as Float32Array | Float64Array, exponents);
  }

  return disposable<Omit<Fft, keyof Disposable>>({
    forward: (data) => transformArray(data, false),
    inverse: (data) => transformArray(data, true),
    encode(encoder, options) {
      lifetime.check();
      checkOptions('encode', options, ['input', 'output', 'inverse']);
      const inverse = checkFlag('inverse', options.inverse);
      const input = backend.wrap('input', options.input, precision, lengthOf(shape, inverse));
      const output = backend.wrap('output', options.output, precision, lengthOf(shape, !inverse));
      const aliased = options.input === options.output;
      backend.record(encoder, () => built[inverse ? 'inverse' : 'forward'](input, output, aliased));
    },
    destroy: () => lifetime.end(new GridsolveError('destroyed', 'The transform was destroyed. Create a new one.')),
  });
}
