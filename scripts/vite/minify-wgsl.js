// @ts-check
// Shrinks one WGSL file at a time. Minifiers that need a whole program do not fit: a shader is joined to its
// includes, its prelude and its constants only at run time.

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** a, b, … Z, aA, bA, …: none is a keyword. @param {number} index */
const shortName = (index) => LETTERS[index % 52] + (index < 52 ? '' : LETTERS[25 + Math.floor(index / 52)]);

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

/** @param {string} source @param {Set<string>} globals the module-scope variables that the file can see */
export function minifyWgsl(source, globals) {
  return source
    .replace(/\/\/.*$/gm, '')
    .replace(/^fn (?:.*\}$|[^]*?^\}$)/gm, (code) => shortenLocals(code, globals))
    .replace(/\s+/g, ' ')
    .replace(/(?<=[\w)\].]) ([-+*/%=&|^<>]|[-+*/=!|&<>]=|&&|\|\||<<|>>) (?=[\w(])/g, '$1')
    .replace(/ ?([{}()[\],;:]) ?/g, '$1')
    .replace(/,(?=[})])/g, '')
    .replace(/(?<=\d\.)0\b/g, '')
    .replace(/-> /g, '->')
    .trim();
}
