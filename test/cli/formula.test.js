import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFormula } from '../../src/cli/formula/compile.js';
import { MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH } from '../../src/cli/limits.js';

function valueOf(text, x = 3, y = 5, z = 7) {
  const formula = compileFormula(text);
  return typeof formula === 'number' ? formula : formula(x, y, z);
}

test.each([
  ['-x^2', -9],
  ['-2^2', -4],
  ['(-x)^2', 9],
  ['2^3^2', 512],
  ['2 ** 3 ** 2', 512],
  ['(2^3)^2', 64],
  ['2^-x', 1 / 8],
  ['2^-x^2', 2 ** -9],
  ['2^-x*y', 5 / 8],
  ['-x**2*y', -45],
  ['abs(-x)^2', 9],
  ['1 - x - y', -7],
  ['x / y / 2', 0.3],
  ['x - -y + +z', 15],
  ['-x % 2', 1],
  ['1.5e-1 + .5 + 2.', 2.65],
  ['x + 1 < y', 1],
  ['1 < x < 2', 0],
  ['9 > z > y >= 5 > x', 1],
  ['(1 < x) < 2', 1],
  ['x > y and y > z or z > x', 1],
  ['x < y || y > z && z < x', 1],
  ['x and y', 1],
  ['not(x < 1) and !(y == 4)', 1],
  ['x > y ? 1 : y > z ? 2 : 3', 3],
  ['x<y?.5:1', 0.5],
  ['max(x, y, z) + min(x, y) + hypot(x, 4) + clamp(z, 0, 1)', 16],
  ['ln(e^2) + log(1) + log10(100) + atan2(0, -1) / pi', 5],
  ['SIN(PI / 2) * X', 3],
  ['2 × x − cos(π)', 7],
])('%s is %d', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 14));

test.each([
  ['', /nothing is written/],
  ['2x', /Write \* for every product/],
  ['2 x', /Write \* for every product/],
  ['2(x + 1)', /Write \* for every product/],
  ['(x)(y)', /x is no function/],
  ['max(2 x)', /one expression/],
  ['0,5 * x', /decimal point/],
  ['sin(0,5)', /one argument/],
  ['x,', /one expression/],
  ['x; y', /';' at character 2/],
  ['x = 1', /== to compare/],
  ['(x < 1) & (y < 1)', /Write 'and'/],
  ['not x < 1', /parentheses/],
  ['x^', /at its end/],
  ['sin(x', /at its end/],
  ['sine(x)', /Did you mean 'sin'/],
  ['sin', /is a function/],
  ['t', /'t' is unknown/],
  ['k.npy', /"file"/],
  ['Math.sin(x)', /no parts/],
  ['x.constructor', /no parts/],
  ['x["a"]', /no meaning/],
  ['constructor(1)', /no function/],
  ['__proto__', /unknown/],
  ['this', /one expression/],
])("'%s' is refused", (text, message) => expect(() => compileFormula(text)).toThrow(message));

test('depth and length are limited, in every way of nesting', () => {
  const nestings = [
    (n) => `${'('.repeat(n)}1${')'.repeat(n)}`,
    (n) => `${'+'.repeat(n)}1`,
    (n) => `${'1^'.repeat(n)}1`,
    (n) => `${'0?0:'.repeat(n)}1`,
    (n) => `${'0<('.repeat(n)}1${')'.repeat(n)}`,
  ];
  for (const nest of nestings) {
    expect(valueOf(nest(MAX_FORMULA_DEPTH))).toBe(1);
    for (const n of [MAX_FORMULA_DEPTH + 1, 1000]) expect(() => compileFormula(nest(n))).toThrow(/depth limit of 64/);
  }
  expect(valueOf(`${'x+'.repeat(MAX_FORMULA_LENGTH / 2 - 1)}x`)).toBe(1.5 * MAX_FORMULA_LENGTH);
  expect(() => compileFormula('('.repeat(1e6))).toThrow(/limit is 4096/);
  // The middle of a chain is worked out once, or this would take 2⁶⁰ steps.
  expect(valueOf(`${'0<('.repeat(60)}x${')<9'.repeat(60)}`)).toBe(1);
});

test('a tree that is printed with the fewest parentheses keeps its value', () => {
  const OPERATORS = {
    '+': [1, (a, b) => a + b],
    '-': [1, (a, b) => a - b],
    '*': [2, (a, b) => a * b],
    '/': [2, (a, b) => a / b],
    '^': [4, (a, b) => a ** b],
  };
  const atLeast = (level, node) => (node.level < level ? `(${node.text})` : node.text);
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(['x', 3], ['y', 5], ['2', 2], ['0.5', 0.5]).map(([text, value]) => ({ text, value, level: 5 })),
      tie('tree').map((a) => ({ text: `-${atLeast(3, a)}`, value: -a.value, level: 3 })),
      fc.tuple(tie('tree'), fc.constantFrom(...Object.keys(OPERATORS)), tie('tree')).map(([a, sign, b]) => {
        const [level, apply] = OPERATORS[sign];
        const [left, right] = sign === '^' ? [5, 3] : [level, level + 1];
        return { text: atLeast(left, a) + sign + atLeast(right, b), value: apply(a.value, b.value), level };
      }),
    ),
  }));
  fc.assert(
    fc.property(tree, ({ text, value }) => Object.is(valueOf(text), value)),
    { seed: 1, numRuns: 1000 },
  );
});

test('any text gives a number or a refusal', () => {
  const piece = fc.constantFrom(...'x 1 . e ( ) , - ^ * ? : < ! & sin max not and'.split(' '), ' ');
  const holds = (pieces) => {
    try {
      return typeof valueOf(pieces.join('')) === 'number';
    } catch (error) {
      return error.code === 'invalid-input';
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 9 }), holds), { seed: 2, numRuns: 1500 });
});
