// Compares two declaration files as a program sees them. What it passes in must still be taken, and what it gets out
// must be what it was. TypeScript's own assignability is too lax for that: it lets an optional member vanish, and
// compares the parameters of methods in either direction.
import ts from 'typescript';

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es5.d.ts', 'lib.es2015.symbol.d.ts'],
  types: [],
};
/** In place of the DOM library, which takes seconds to load. */
const PLATFORM = 'interface AbortSignal { aborted: boolean } interface Blob { size: number }';
const libraries = new Map();

function compile(texts) {
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) => {
    if (name in texts) return ts.createSourceFile(name, texts[name], version);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, version));
    return libraries.get(name);
  };
  return ts.createProgram(Object.keys(texts), OPTIONS, host);
}

const isOptional = (member) => Boolean(member.flags & ts.SymbolFlags.Optional);
const casesOf = (type) => (type.isUnion() ? type.types : [type]);

/** Each way in which a program that compiles against `released` may fail against `current`, in words. */
export function breakingChanges(released, current) {
  const program = compile({ 'platform.d.ts': PLATFORM, 'released.d.ts': released, 'current.d.ts': current });
  const checker = program.getTypeChecker();
  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const exportsOf = (name) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(name)));

  /** An object or function type of the library's own, and not one such as GPUBuffer or Promise. */
  const isOwn = (type) =>
    type.isIntersection() ||
    Boolean(type.flags & ts.TypeFlags.Object && checker.isTupleType(type) === false && ownSymbol(type.symbol));
  const ownSymbol = (symbol) =>
    symbol?.name === '__type' ||
    symbol?.declarations?.every((node) => node.getSourceFile().fileName === 'released.d.ts');

  /** `flow` is 'in' for a value that the program makes, and 'out' for one that the library makes. */
  function compare(old, now, flow, path) {
    if (old === now) return [];
    if (old.isUnion() || now.isUnion()) return compareCases(old, now, flow, path);
    if (isOwn(old) && now.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
      // Only the library makes a context or a solver, even where the program hands it back.
      const made = old.getProperty('destroy') ? 'out' : flow;
      return [...compareMembers(old, now, made, path), ...compareCalls(old, now, made, path)];
    }
    if (old.target && old.target === now.target) {
      const given = checker.getTypeArguments(now);
      const count = old.target.typeParameters?.length;
      return checker
        .getTypeArguments(old)
        .slice(0, count)
        .flatMap((argument, i) => compare(argument, given[i], flow, path));
    }
    const fits = flow === 'in' ? checker.isTypeAssignableTo(old, now) : checker.isTypeAssignableTo(now, old);
    return fits ? [] : [misfit(flow === 'in' ? old : now, flow, path)];
  }

  const misfit = (type, flow, path) =>
    `${path} ${flow === 'in' ? 'no longer takes' : 'may now be'} ${checker.typeToString(type)}`;

  function compareCases(old, now, flow, path) {
    const [sources, targets] = (flow === 'in' ? [old, now] : [now, old]).map(casesOf);
    return sources.flatMap((source) => {
      const tries = targets.map((target) =>
        flow === 'in' ? compare(source, target, flow, path) : compare(target, source, flow, path),
      );
      if (tries.some((changes) => changes.length === 0)) return [];
      const whole = misfit(source, flow, path);
      return tries.find((changes) => changes[0] !== whole) ?? [whole];
    });
  }

  function compareMembers(old, now, flow, path) {
    const members = new Map(now.getProperties().map((member) => [member.escapedName, member]));
    const changes = old.getProperties().flatMap((member) => {
      const kept = members.get(member.escapedName);
      members.delete(member.escapedName);
      const where = `${path}.${member.name}`;
      return kept ? compare(typeOf(member), typeOf(kept), flow, where) : [`${where} is gone`];
    });
    const demanded = flow === 'in' ? [...members.values()].filter((member) => !isOptional(member)) : [];
    return [...changes, ...demanded.map(({ name }) => `${path}.${name} is now required`)];
  }

  /** Each old overload needs a new one that stands for it. */
  function compareCalls(old, now, flow, path) {
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
      checker.getSignaturesOfType(old, kind).flatMap((signature) => {
        const tries = checker.getSignaturesOfType(now, kind).map((other) => compareCall(signature, other, flow, path));
        return tries.sort((a, b) => a.length - b.length)[0] ?? [`${path} can no longer be called`];
      }),
    );
  }

  function compareCall(old, now, flow, path) {
    const changes = old.parameters.flatMap((parameter, i) => {
      const where = `${path}(${parameter.name})`;
      if (!now.parameters[i]) return [`${where} is gone`];
      return compare(typeOf(parameter), typeOf(now.parameters[i]), flow === 'in' ? 'out' : 'in', where);
    });
    if (flow === 'out' && now.minArgumentCount > old.minArgumentCount) changes.push(`${path} needs more arguments`);
    return [...changes, ...compare(old.getReturnType(), now.getReturnType(), flow, `${path}()`)];
  }

  // A type is judged where the exported values use it, since only that tells which way it flows.
  const kept = new Map(exportsOf('current.d.ts').map((symbol) => [symbol.name, symbol]));
  const changes = exportsOf('released.d.ts').flatMap((symbol) => {
    const { name, flags } = symbol;
    if (!kept.has(name)) return [`${name} is gone`];
    return flags & ts.SymbolFlags.Value ? compare(typeOf(symbol), typeOf(kept.get(name)), 'out', name) : [];
  });
  return [...new Set(changes)];
}
