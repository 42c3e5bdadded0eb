import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export interface Export {
  name: string;
  isValue: boolean;
  /** As the published types declare it, on one line and without comments. */
  declaration: string;
}

/** What each subpath of a built package exports, by the name that a user imports. */
export function surfaceOf(packageFolder: string): Map<string, Export[]> {
  const { name, exports } = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8'));
  const entries = Object.entries<string | { default: string }>(exports)
    .map(([subpath, target]) => [subpath, typeof target === 'string' ? target : target.default])
    .filter(([, file]) => file.endsWith('.js'))
    .map(([subpath, file]) => [name + subpath.slice(1), join(packageFolder, file.replace(/\.js$/, '.d.ts'))]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });

  const describe = (exported: ts.Symbol): Export => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const text = (symbol.declarations ?? []).map((node) =>
      printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()),
    );
    const declaration = text
      .join(' ')
      .replace(/\s+/g, ' ')
      .replace(/^(export )?(declare )?/, '');
    // A base that is not exported has no line of its own, so its members are named here.
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const members = symbol.flags & ts.SymbolFlags.Interface || type.isIntersection() ? type.getProperties() : [];
    // TypeScript numbers a symbol key by the order in which it met it.
    const inherited = members
      .filter(({ name }) => !symbol.members?.has(name as ts.__String))
      .map(({ name }) => name.replace(/@\d+$/, ''));
    return {
      name: exported.name,
      isValue: (symbol.flags & ts.SymbolFlags.Value) !== 0,
      declaration: inherited.length > 0 ? `${declaration} // and ${inherited.join(', ')}` : declaration,
    };
  };
  return new Map(
    entries.map(([specifier, file]) => {
      const source = program.getSourceFile(file);
      const module = source && checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`${specifier} has no types at ${file}.`);
      return [
        specifier,
        checker
          .getExportsOfModule(module)
          .map(describe)
          .sort((a, b) => (a.name < b.name ? -1 : 1)),
      ];
    }),
  );
}
