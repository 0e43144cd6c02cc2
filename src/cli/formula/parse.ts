// jsep, taught the grammar of mathematics: a power binds tighter than a sign before it, and groups from the right.
import jsep from 'jsep';
import { invalidInput } from '../../base/errors.js';
import { MAX_FORMULA_DEPTH, MAX_FORMULA_LENGTH } from '../limits.js';

/** `grouped` marks what stood in parentheses. */
export type Tree = jsep.CoreExpression & { grouped?: boolean };

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
const PRECEDENCE = [['or', '||'], ['and', '&&'], COMPARISONS, ['+', '-'], ['*', '/', '%']];

jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
jsep.removeAllLiterals();
PRECEDENCE.forEach((operators, level) => operators.forEach((operator) => jsep.addBinaryOp(operator, level + 1)));
for (const operator of ['-', '+', '!', 'not']) jsep.addUnaryOp(operator);

/** The first character of each operand that is being read, and the number of expressions that are. */
const open = { operands: [] as string[], expressions: 0 };

function checkDepth(depth: number): void {
  if (depth <= MAX_FORMULA_DEPTH + 1) return;
  throw invalidInput(`it is nested beyond the depth limit of ${MAX_FORMULA_DEPTH}. Simplify it, or use a file.`);
}

jsep.hooks.add('gobble-expression', () => checkDepth(++open.expressions));
jsep.hooks.add('after-expression', () => void open.expressions--);
jsep.hooks.add('gobble-token', function (found) {
  checkDepth(open.operands.push(this.char));
  // jsep's own way with a number would skip the hook below.
  if (/[\d.]/.test(this.char)) found.node = this.gobbleNumericLiteral();
});
jsep.hooks.add('after-token', function (found) {
  if (found.node && open.operands.at(-1) === '(') found.node.grouped = true;
  this.gobbleSpaces();
  const power = found.node && ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index));
  if (power) {
    this.index += power.length;
    const right = this.gobbleToken() || this.throwError(`Expected expression after ${power}`);
    found.node = { type: 'BinaryExpression', operator: '^', left: found.node, right };
  }
  open.operands.pop();
});

/** As word processors and web pages spell them. */
const TYPESET: Record<string, string> = { '−': '-', '–': '-', '×': '*', '·': '*', π: 'pi', '≤': '<=', '≥': '>=' };

/** The remedy for text that does not parse, by what it holds. */
const HINTS: [RegExp, string][] = [
  [/\.(npy|csv|png)\s*$/, 'For a file, write { "file": "…" }.'],
  [/(^|[^<>=!])=($|[^=])/, 'Write only the right-hand side of an equation, and == to compare.'],
  [/(^|[^&|])[&|]($|[^&|])/, "Write 'and', 'or' and abs(…)."],
  [/^[^(]*\d,\d/, 'Write a decimal point, and no thousands separator.'],
  [/[a-z)]\./, 'A name has no parts: write sin(x) and pi.'],
  [/\b\d+[a-df-z(]|[\d)]\s*\(|\)\s*\w|\w\s+\w/, 'Write * for every product.'],
];

export const hintFor = (text: string) =>
  HINTS.find(([sign]) => sign.test(text))?.[1] ?? "Write it like 'exp(-x^2) * sin(pi * y)'.";

/** In lower case, with plain signs. */
export function tidy(text: string): string {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw invalidInput(
      `it is too long: ${text.length} characters, and the limit is ${MAX_FORMULA_LENGTH}. Use a file.`,
    );
  }
  const plain = text.toLowerCase().replace(/\s|[^ -~]/g, (sign) => TYPESET[sign] ?? (sign.trim() || ' '));
  // To jsep, ?. is JavaScript's optional chain.
  return plain.replaceAll('?.', '? .');
}

export function parse(text: string): Tree {
  const stray = /[^a-z\d_ .,()+\-*/%^<>=!&|?:]/u.exec(text);
  if (stray) throw invalidInput(`'${stray[0]}' at character ${stray.index + 1} has no meaning. ${hintFor(text)}`);
  Object.assign(open, { operands: [], expressions: 0 });
  try {
    return jsep(text) as Tree;
  } catch (error) {
    const { description, index } = error as { description?: string; index: number };
    if (description === undefined) throw error;
    const place = index < text.length ? `at character ${index + 1}` : 'at its end';
    throw invalidInput(`${description[0].toLowerCase()}${description.slice(1)} ${place}. ${hintFor(text)}`);
  }
}
