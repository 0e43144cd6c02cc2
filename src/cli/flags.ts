// The command line. The library checks the ranges, and which methods suit a problem.
import { parseArgs } from 'node:util';
import { show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { ORDERINGS } from '../direct/ordering/order.js';
import * as grid from '../grid/options.js';
import * as sparse from '../sparse/options.js';
import type { Request } from './problem/read.js';
import { BACKENDS } from './solve/open-context.js';
import { fold, nearest, suggest } from './text/suggest.js';

const PETSC_FLAGS = ['ranks', 'launcher', 'python', 'scratch'];
const WITH_VALUE = [
  ...['out', 'rhs', 'backend', 'precision', 'method', 'preconditioner', 'ordering', 'omega'],
  ...['rtol', 'tolerance', 'atol', 'max-iterations', 'engine', ...PETSC_FLAGS],
];
const SWITCHES = ['json', 'verify', 'help', 'version'];
const SHORT: Record<string, string> = { out: 'o', help: 'h', version: 'v' };
const OPTIONS = Object.fromEntries(
  [...WITH_VALUE, ...SWITCHES].map((name) => [
    name,
    {
      type: SWITCHES.includes(name) ? ('boolean' as const) : ('string' as const),
      ...(SHORT[name] && { short: SHORT[name] }),
    },
  ]),
);

const SEE_HELP = '`gridsolve --help` lists the flags.';

/** The name and the remedy. `word` is all that was typed, which `parseArgs` splits into letters after one dash. */
function unknownFlag(word: string, rawName: string): string {
  if (/^-[^=]*\.[a-z]+$/i.test(word)) return `${show(word)}. For a file of that name, write ./${word}.`;
  const [name, known] = [rawName.replace(/^-+/, ''), Object.keys(OPTIONS)];
  const meant = nearest(name, known) ?? known.find((flag) => name.startsWith(flag));
  return `${show(rawName)}. ${meant ? `Did you mean --${meant}?` : SEE_HELP}`;
}

/** The words that are no flags, and each flag's values. */
function split(args: string[]) {
  // `parseArgs` would read -out as -o ut, and -verify as -v -e -r …
  const oneDash = args.find((word) => word[0] === '-' && Object.hasOwn(OPTIONS, word.slice(1).split('=')[0]));
  if (oneDash) throw invalidInput(`${show(oneDash)} needs two dashes. Write -${oneDash}.`);
  const { tokens, positionals } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const flags = new Map<string, string[]>();
  for (const { name, rawName, value, inlineValue, index } of tokens.filter((token) => token.kind === 'option')) {
    if (!Object.hasOwn(OPTIONS, name)) {
      throw invalidInput(`There is no flag ${unknownFlag(args[index], rawName)}`);
    }
    if (SWITCHES.includes(name)) {
      if (value !== undefined) throw invalidInput(`--${name} takes no value. Leave out ${show(`=${value}`)}.`);
    } else if (!value || (!inlineValue && value.startsWith('--'))) {
      throw invalidInput(`--${name} needs a value. ${SEE_HELP}`);
    }
    flags.set(name, [...(flags.get(name) ?? []), value ?? '']);
  }
  return { words: positionals, flags };
}

/** Without the keys that are undefined, which would hide a file's settings. */
const given = <T extends object>(settings: T) =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as T;

function fileIn([command, file, extra]: string[]): string {
  const usage = 'Use `gridsolve solve problem.json`, or `gridsolve --help`.';
  if (command === undefined) throw invalidInput(`A command is missing. ${usage}`);
  if (command !== 'solve') throw invalidInput(`There is no command ${show(command)}. ${usage}`);
  if (!file) throw invalidInput(`A problem file or a Matrix Market file is missing. ${usage}`);
  if (extra === undefined) return file;
  throw invalidInput(`solve takes one file, but ${show(extra)} follows. Put --out or --rhs before it.`);
}

export function readFlags(args: string[]) {
  const { words, flags } = split(args);
  if (flags.has('help') || words[0] === 'help') return 'help';
  if (flags.has('version')) return 'version';

  const text = (name: string) => flags.get(name)?.at(-1);
  function choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = text(name);
    const chosen = choices.find((known) => fold(known) === fold(value ?? ''));
    if (value === undefined || chosen) return chosen;
    throw invalidInput(`--${name} cannot be ${show(value)}. ${suggest(value, [...new Set(choices)])}`);
  }
  function number(name: string, leastWhole?: number): number | undefined {
    if (!flags.has(name)) return undefined;
    const value = Number(text(name)!.trim() || NaN);
    if (Number.isFinite(value) && value >= (leastWhole ?? 0) && (leastWhole === undefined || value % 1 === 0))
      return value;
    const wanted = leastWhole === undefined ? 'a number of at least 0' : `a whole number of at least ${leastWhole}`;
    throw invalidInput(`--${name} must be ${wanted}, but is ${show(text(name))}.`);
  }

  const request: Request = {
    file: fileIn(words),
    rhs: text('rhs'),
    solver: given({
      precision: choice('precision', ['f32', 'df64', 'f64']),
      method: choice('method', [...grid.METHODS, ...sparse.METHODS]),
      preconditioner: choice('preconditioner', [...grid.PRECONDITIONERS, ...sparse.PRECONDITIONERS]),
      ordering: choice('ordering', ORDERINGS),
      omega: number('omega'),
    }),
    solve: given({
      rtol: number('rtol') ?? number('tolerance'),
      atol: number('atol'),
      maxIterations: number('max-iterations', 0),
      verify: flags.has('verify') || undefined,
    }),
  };
  const byPetsc = choice('engine', ['gridsolve', 'petsc']) === 'petsc';
  const stray = (byPetsc ? ['backend'] : PETSC_FLAGS).find((name) => flags.has(name));
  if (stray) throw invalidInput(`--${stray} ${byPetsc ? 'does not go with' : 'needs'} --engine petsc.`);
  const petsc = {
    ranks: number('ranks', 1) ?? 1,
    launcher: text('launcher'),
    python: text('python'),
    scratch: text('scratch'),
  };
  return {
    request,
    out: flags.get('out') ?? [],
    backend: choice('backend', BACKENDS) ?? 'auto',
    petsc: byPetsc ? petsc : undefined,
  };
}

export type Command = Exclude<ReturnType<typeof readFlags>, string>;
