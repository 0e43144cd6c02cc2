// @ts-check
// Shrinks one WGSL file at a time. Minifiers that need a whole program do not fit: a shader is joined to its
// includes, its prelude and its constants only at run time.

/** A whole function: on one line, or up to a brace that starts a line. */
export const FUNCTION = /^fn (?:.*\}$|[^]*?^\}$)/gm;

const LETTERS = 'etnriaoscludfpmhgvybxwkjqzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** The commonest letters first, then eA, tA, …: none is a keyword. @param {number} index */
const shortName = (index) => LETTERS[index % 52] + (index < 52 ? '' : LETTERS[25 + Math.floor(index / 52)]);

/** @param {string} code */
export const withoutComments = (code) => code.replace(/\/\/.*$/gm, '');

/** Gives the parameters and variables of one function short names. @param {string} code @param {Set<string>} globals */
function shortenLocals(code, globals) {
  const declared = [...code.matchAll(/\b(?:let|var) (\w+)|(\w+):/g)].map((match) => match[1] ?? match[2]);
  const locals = new Set(
    declared.filter((name) => !globals.has(name) && !code.includes(`${name}(`) && name !== 'default'),
  );
  const variable = /(?<![.\w])[A-Za-z_]\w*/g;
  const kept = new Set(code.match(variable)?.filter((name) => !locals.has(name)));
  const free = Array.from({ length: 208 }, (_, index) => shortName(index)).filter((name) => !kept.has(name));
  const names = new Map([...locals].map((name, index) => [name, free[index]]));
  return code.replace(variable, (name) => names.get(name) ?? name);
}

/**
 * New names for the functions, types and constants that `source` declares, except those that `kept` or a binding mentions.
 * @param {string} source @param {string} kept
 */
export function shortenDeclarations(source, kept) {
  const taken = new Set([
    ...(withoutComments(kept).match(/\w+/g) ?? []),
    'Params',
    ...(source.match(/(?<=^@group.*)\w+/gm) ?? []),
  ]);
  const declared = new Set(
    source.match(/(?<=^fn )\w+|(?<=^(?:struct|alias|const) )[A-Z]\w+/gm)?.filter((name) => !taken.has(name)),
  );
  return new Map([...declared].map((name, index) => [name, `_${shortName(index)}`]));
}

/**
 * @param {string} source
 * @param {Set<string>} globals the module-scope variables that the file can see
 * @param {Map<string, string>} names from shortenDeclarations
 */
export function minifyWgsl(source, globals, names) {
  return withoutComments(source)
    .replace(/\b[A-Z]\w+|\w+(?=\()/g, (name) => names.get(name) ?? name)
    .replace(FUNCTION, (code) => shortenLocals(code, globals))
    .replace(/\s+/g, ' ')
    .replace(/(?<=[\w)\].]) ([-+*/%=&|^<>]|[-+*/=!|&<>]=|&&|\|\||<<|>>) (?=[\w(])/g, '$1')
    .replace(/ ?([{}()[\],;:]) ?/g, '$1')
    .replace(/,(?=[})])/g, '')
    .replace(/(?<=\d\.)0\b/g, '')
    .replace(/ ?-> /g, '->')
    .replace(/ (?=@)|(?<=var<\w+>) /g, '')
    .replace(/ (=|&&|\|\||&) (?=[-!~])/g, '$1')
    .trim();
}
