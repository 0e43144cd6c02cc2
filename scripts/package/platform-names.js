// @ts-check
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../vite/source.js';

/** The type that has the member which `node` names, or that an object literal is given to. @param {ts.TypeChecker} checker @param {ts.Node} node */
function ownerOf(checker, node) {
  if (ts.isPropertyAccessExpression(node)) return checker.getTypeAtLocation(node.expression);
  if (ts.isBindingElement(node)) return checker.getTypeAtLocation(node.parent);
  return node.parent && ts.isObjectLiteralExpression(node.parent) ? checker.getContextualType(node.parent) : undefined;
}

/**
 * The names of the platform's properties that the source uses. WebGPU's are all among them, because its descriptors
 * are often built apart from the call that gives them a type.
 */
export function platformNames() {
  const path = join(root, 'tsconfig.build.json');
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(path, ts.sys.readFile).config,
    ts.sys,
    root,
  );
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  /** @type {Set<string>} */
  const names = new Set();

  /** @param {ts.Node & { name?: ts.Node, propertyName?: ts.Node }} node */
  function visit(node) {
    const name = (node.propertyName ?? node.name)?.getText();
    const owner = name && ownerOf(checker, node);
    for (const type of owner ? (owner.isUnion() ? owner.types : [owner]) : []) {
      const declarations = checker.getApparentType(type).getProperty(String(name))?.declarations;
      const foreign = declarations?.some((declaration) => declaration.getSourceFile().isDeclarationFile);
      if (foreign || type.flags & ts.TypeFlags.Any) names.add(String(name));
    }
    ts.forEachChild(node, visit);
  }

  for (const file of program.getSourceFiles()) {
    if (!file.isDeclarationFile) visit(file);
    for (const declaration of file.statements.filter(ts.isInterfaceDeclaration)) {
      if (!file.isDeclarationFile || !declaration.name.text.startsWith('GPU')) continue;
      for (const { name } of declaration.members) if (name && ts.isIdentifier(name)) names.add(name.text);
    }
  }
  return names;
}
