// From a formula's tree to nested closures. No text is ever run as JavaScript.
import type jsep from 'jsep';
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import type { Formula } from '../problem/types.js';
import { suggest } from '../text/suggest.js';
import { COMPARISONS, hintFor, parse, tidy, type Tree } from './parse.js';
import { CONSTANTS, FUNCTIONS, OPERATORS, VARIABLES, type Term } from './vocabulary.js';

/** A formula with no variable gives its value. A refusal's message goes on from "In the formula …, ". */
export function compileFormula(given: string): Formula | number {
  const text = tidy(given);
  const rightSides = new Map<Tree, Term>();
  let varies = false;
  let commas = 0;
  const malformed = () =>
    invalidInput(
      text.trim() ? `the parts do not make one expression. ${hintFor(text)}` : `nothing is written. Write 0.`,
    );

  function compile(node: jsep.Expression): Term {
    const tree = node as Tree;
    switch (tree.type) {
      case 'Literal':
        return constant(tree.value as number);
      case 'Identifier':
        return named(tree.name);
      case 'UnaryExpression':
        return unary(tree.operator, tree.argument as Tree);
      case 'BinaryExpression':
        return binary(tree);
      case 'ConditionalExpression': {
        const [test, then, otherwise] = [tree.test, tree.consequent, tree.alternate].map(compile);
        return (x, y, z) => (test(x, y, z) ? then(x, y, z) : otherwise(x, y, z));
      }
      case 'CallExpression':
        return call(tree.callee as Tree, tree.arguments);
      default:
        throw malformed();
    }
  }

  function named(name: string): Term {
    if (CONSTANTS.has(name)) return constant(CONSTANTS.get(name)!);
    if (FUNCTIONS.has(name)) throw invalidInput(`${name} is a function. Write ${name}(…).`);
    const variable = VARIABLES.get(name);
    if (!variable) throw invalidInput(`${show(name)} is unknown. ${remedyFor(name)}`);
    varies = true;
    return variable;
  }

  function unary(operator: string, argument: Tree): Term {
    const a = compile(argument);
    if (operator === '+') return a;
    if (operator === '-') return (x, y, z) => -a(x, y, z);
    // Languages differ on what "not x < 1" negates.
    if (!argument.grouped) throw invalidInput(`'${operator}' needs parentheses. Write not(x < 1).`);
    return (x, y, z) => +!a(x, y, z);
  }

  function binary(tree: Tree & jsep.BinaryExpression): Term {
    const left = tree.left as Tree;
    const [a, right] = [compile(left), compile(tree.right)];
    const operate = OPERATORS[tree.operator];
    if (!COMPARISONS.includes(tree.operator)) return operate(a, right);
    // p < q < r is p < q and q < r, with q worked out once.
    let latest = 0;
    rightSides.set(tree, () => latest);
    const b: Term = (x, y, z) => (latest = right(x, y, z));
    const middle = left.grouped ? undefined : rightSides.get(left);
    return middle ? OPERATORS.and(a, operate(middle, b)) : operate(a, b);
  }

  function call(callee: Tree, given: jsep.Expression[]): Term {
    if (callee.type !== 'Identifier') throw malformed();
    const { name } = callee;
    if (VARIABLES.has(name) || CONSTANTS.has(name)) throw invalidInput(`${name} is no function. Write ${name} * (…).`);
    const known = FUNCTIONS.get(name);
    if (!known) throw invalidInput(`there is no function ${show(name)}. ${suggest(name, [...FUNCTIONS.keys()])}`);
    const { arity, apply } = known;
    if (arity ? given.length !== arity : given.length < 2) {
      const wanted = arity === 1 ? 'one argument' : `${arity ?? '2 or more'} arguments`;
      throw invalidInput(`${name} takes ${wanted}, and has ${given.length}. Write decimal points, and * for products.`);
    }
    commas += given.length - 1;
    const terms = given.map(compile);
    const [a, b] = terms;
    if (terms.length === 1) return (x, y, z) => apply(a(x, y, z));
    if (terms.length === 2) return (x, y, z) => apply(a(x, y, z), b(x, y, z));
    return (x, y, z) => apply(...terms.map((term) => term(x, y, z)));
  }

  const term = compile(parse(text));
  // jsep passes over a stray comma, and lets a space do for one: max(2 x).
  if (commas !== text.split(',').length - 1) throw malformed();
  if (!varies) return term(0, 0, 0);
  return Object.assign((x: number, y: number, z: number) => term(x, y, z), { text: given });
}

function remedyFor(name: string): string {
  const factors = name.match(/pi|[xyz]/g) ?? [];
  if (factors.join('') === name) return `Write ${factors.join(' * ')}.`;
  if (name === 'r') return 'For a radius write hypot(x, y), or x on a cylindrical grid.';
  return suggest(name, ['x', 'y', 'z', 'pi', 'tau', 'e']);
}

function constant(value: number): Term {
  return () => value;
}
