// @ts-check
// Rewrites perPrecision(f) as perPrecision(f, f, f). V8 keeps type feedback by source position, so a loop shared by
// three precisions stops inlining its arithmetic; a copy each keeps it monomorphic. The meaning does not change.
import MagicString from 'magic-string';

/** The further copies that each function takes. @type {Record<string, number>} */
const COPIES = { perPrecision: 2, perInnerPrecision: 1 };

/** @param {any} node @returns {any[]} */
function findCalls(node) {
  if (node === null || typeof node !== 'object') return [];
  if (node.type === 'CallExpression' && Object.hasOwn(COPIES, node.callee.name)) return [node];
  return Object.values(node).flatMap(findCalls);
}

/** @returns {import('vite').Plugin} */
export function perPrecision() {
  return {
    name: 'gridsolve:per-precision',
    enforce: 'post',
    transform(code, id) {
      if (!id.endsWith('.ts') || !/per(Inner)?Precision\(/.test(code)) return null;
      const output = new MagicString(code);
      for (const call of findCalls(this.parse(code)).filter((call) => call.arguments.length === 1)) {
        const { start, end } = call.arguments[0];
        output.appendLeft(end, `, ${code.slice(start, end)}`.repeat(COPIES[call.callee.name]));
      }
      return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) };
    },
  };
}
