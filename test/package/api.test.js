// A change to api.txt is a change for users. Renew it with `npx vitest run test/package --update`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { PACKAGE } from '../support/pack.js';
import { createProject, succeeds } from '../support/project.js';

const manifest = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(manifest.exports)
  .filter(subpath => subpath !== './package.json')
  .map(subpath => `fn.macro${subpath.slice(1)}`);

/** TypeScript's paths have forward slashes on Windows too. */
const isOurs = symbol =>
  symbol?.declarations?.[0]?.getSourceFile().fileName.startsWith(PACKAGE.replaceAll('\\', '/'));

/** Spells out our own types, so that renaming one changes nothing here. */
function printType(checker, type, indent = '') {
  const inner = `${indent}  `;
  const print = each => printType(checker, each, inner);
  const printMember = symbol => {
    const optional = symbol.flags & ts.SymbolFlags.Optional ? '?' : '';
    return `${symbol.name}${optional}: ${print(checker.getTypeOfSymbol(symbol))}`;
  };

  if (type.isUnionOrIntersection() && !(type.flags & ts.TypeFlags.Boolean))
    return type.types
      .map(each => printType(checker, each, indent))
      .join(type.isUnion() ? ' | ' : ' & ');
  if (!(type.flags & ts.TypeFlags.Object) || !isOurs(type.symbol))
    return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);

  const members = [
    ...type
      .getCallSignatures()
      .map(signature =>
        signature.typeParameters
          ? checker.signatureToString(signature, undefined, ts.TypeFormatFlags.NoTruncation)
          : `(${signature.parameters.map(printMember).join(', ')}): ${print(signature.getReturnType())}`,
      ),
    ...type.getProperties().map(printMember),
  ];
  return `{\n${members.map(member => `${inner}${member}\n`).join('')}${indent}}`;
}

test('the entries, their exports and their declared types', async () => {
  const project = createProject({
    'types.ts': ENTRIES.map(entry => `import '${entry}';`).join('\n'),
    // The macro itself throws when it is loaded.
    'values.js': `const names = {};
      for (const entry of ${JSON.stringify(ENTRIES.slice(1))}) names[entry] = Object.keys(await import(entry));
      console.log(JSON.stringify(names));`,
  });
  const values = JSON.parse(succeeds(project.node('values.js')));
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
  const program = ts.createProgram([project.path('types.ts')], options);
  const checker = program.getTypeChecker();
  const { statements } = program.getSourceFile(project.path('types.ts'));

  const sections = statements.map(({ moduleSpecifier }) => {
    const types = checker
      .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
      .map(symbol => {
        const isType = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias);
        const type = isType
          ? checker.getDeclaredTypeOfSymbol(symbol)
          : checker.getTypeOfSymbol(symbol);
        return `${isType ? 'type ' : ''}${symbol.name}: ${printType(checker, type)}\n`;
      });
    const names = values[moduleSpecifier.text];
    return `## ${moduleSpecifier.text}\n${names ? `At run time: [${names.join(', ')}]\n` : ''}${types.join('')}`;
  });
  const commands = `## Commands\n${Object.keys(manifest.bin).join('\n')}\n`;
  await expect([commands, ...sections].join('\n')).toMatchFileSnapshot('api.txt');
});
