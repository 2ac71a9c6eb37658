import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../', import.meta.url));
const ENTRIES = Object.values(JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).exports).flatMap(
  ({ types }) => (types ? types.replace('./dist/types', 'src').replace('.d.ts', '.ts') : []),
);

// Only the project's own names matter, and the test is quicker without the libraries' types.
const program = ts.createProgram(
  ENTRIES.map((entry) => ROOT + entry),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();

const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ROOT + entry))).map(original);
const fileOf = (node) => relative(ROOT, node.getSourceFile().fileName);

function isHidden(node) {
  return (
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private ||
    // Callers see the overloads, and not the signature that implements them.
    (ts.isFunctionLike(node) && checker.isImplementationOfOverload(node)) ||
    (node.name && ts.isPrivateIdentifier(node.name)) ||
    ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'internal')
  );
}

/** Gives the project's types and constants that a declaration names, outside its code. */
function* namedBy(node) {
  if (ts.isBlock(node) || isHidden(node)) return;
  const name = node.typeName ?? node.exprName ?? (ts.isExpressionWithTypeArguments(node) && node.expression);
  const found = name && checker.getSymbolAtLocation(name);
  if (found) yield original(found);
  // A member without a written type has that of its value, as in `readonly tables = new TablesView()`.
  if (node.initializer && !node.type) {
    const { aliasSymbol, symbol } = checker.getTypeAtLocation(node);
    if (aliasSymbol ?? symbol) yield aliasSymbol ?? symbol;
  }
  const children = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) if (child !== node.initializer) yield* namedBy(child);
}

const TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Enum;

/** Follows an entry's signatures to any depth. A type counts as exported if the main entry has it. */
function missingFrom(entry) {
  const reached = new Set(exportsOf(entry));
  const inMain = new Set(exportsOf('src/index.ts'));
  const missing = [];
  // The loop also visits the symbols that it adds.
  for (const symbol of reached) {
    for (const named of (symbol.declarations ?? []).flatMap((node) => [...namedBy(node)])) {
      const declaration = named.declarations?.[0];
      const isOurs = declaration && fileOf(declaration).startsWith('src');
      if (!isOurs || reached.has(named) || inMain.has(named)) continue;
      reached.add(named);
      if (named.flags & TYPE) missing.push(`${named.name} (${fileOf(declaration)}), named by ${symbol.name}`);
    }
  }
  return missing;
}

test.each(ENTRIES)('%s exports every type that its signatures name', (entry) => {
  expect(missingFrom(entry)).toEqual([]);
});

test('the search finds what an internal module leaves out', () => {
  expect(missingFrom('src/namespace/node.ts')).toContainEqual(expect.stringMatching(/^AmlPackage /));
});
