import { expect, test } from 'vitest';
import { measureDf64Error } from '../../src/backend/gpu/df64-check.js';
import { arithmeticKernel } from '../../src/backend/gpu/kernels.js';
import { backendFor } from '../../src/backend/context.js';
import { createContext } from '../../src/tuning/create-context.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, seededRandom } from '../support/numbers.js';
import { runOn } from '../support/twins.js';

test.each([
  ['default', 'float'],
  ['integer', 'integer'],
])('the %s context uses the %s variant, which is right to 2^-45 on random operands', async (variant, chosen) => {
  const context = await gpuContext(variant);
  expect((await backendFor(context, 'df64')).df64Variant).toBe(chosen);
  const random = seededRandom(3);
  const operand = () =>
    (random() < 0.5 ? -1 : 1) *
    Math.round((1 + random() + random() * 2 ** -32) * 2 ** 45) *
    2 ** (Math.floor(random() * 56) - 73);
  const [a, b] = [0, 1].map(() => Float64Array.from({ length: 20000 }, operand));
  const { results } = await runOn(context, 'df64', (scope) => {
    const launch = scope.kernel(arithmeticKernel, 'df64', { threads: a.length / 4 });
    const buffers = {
      a: scope.upload('df64', a),
      b: scope.upload('df64', b),
      results: scope.vector('df64', 4 * a.length),
    };
    return { run: () => launch(buffers), outputs: { results: buffers.results } };
  });
  const exact = Array.from(a).flatMap((x, i) => [x + b[i], x * b[i], x / b[i], (x - b[i]) * x]);
  expect(exact.reduce((worst, value, i) => Math.max(worst, Math.abs(results[i] / value - 1)), 0)).toBeLessThan(
    2 ** -45,
  );
});

test('the CPU computes df64 in double-float arithmetic, not in f64', async () => {
  const error = await measureDf64Error(await backendFor(await cpuContext(), 'df64'));
  expect(error).toBeLessThan(2 ** -45);
  expect(error).toBeGreaterThan(2 ** -50);
});

/** A context whose compiler simplifies the named functions as if floating point were exact. */
async function contextWithBroken(pattern) {
  const context = await owned(createContext({ backend: 'webgpu' }));
  const { device } = context;
  const createShaderModule = device.createShaderModule.bind(device);
  device.createShaderModule = ({ code }) =>
    createShaderModule({
      code: pattern.test(code)
        ? code.replace(/fn twoSum4\(/, 'fn twoSum4(a:vec4f,b:vec4f)->Real4{return Real4(a+b,vec4f());}fn unused4(')
        : code,
    });
  return context;
}

test('a compiler that breaks the float variant gets the integer one', async () => {
  const backend = await backendFor(await contextWithBroken(/^(?![^]*mantissa4)/), 'df64');
  expect(backend.df64Variant).toBe('integer');
  expect(await measureDf64Error(backend)).toBeLessThan(2 ** -45);
});

test('a compiler that breaks both variants gets an error', async () => {
  const error = await failureOf(backendFor(await contextWithBroken(/twoSum/), 'df64'));
  expect(error.code).toBe('unsupported');
  expect(error.message).toMatch(/df64 wrongly/);
});
