import { looksLikePlaceholder, SOLE } from './names.js';
import { useOf } from './syntax/identifiers.js';
import { withoutParentheses, type Node, type Path } from './syntax/node.js';
import {
  homeOf,
  isAmbient,
  isHoistedFromBlock,
  OPENS_SCOPE,
  scopeAround,
  scopeOfVars,
  type Scope,
} from './syntax/scopes.js';
import { offsetsOf, walk, type Tree } from './syntax/walk.js';

export interface Site {
  path: Path;
  scope: Scope;
}

export interface Declaration {
  identifier: Node;
  scope: Scope;
  /** Made by `declare` or a type-only import, so it leaves nothing at run time. */
  ambient: boolean;
}

/** What the file does with the names that matter to the macro. */
export interface Survey {
  /** The program's own scope. */
  top: Scope | undefined;
  values: Site[];
  types: Site[];
  /** Each `await` and `yield` in a call. */
  suspensions: Site[];
  declarations: Map<string, Map<Scope, Declaration>>;
  /** Names in calls that a filler must not take. */
  takenFillers: Set<string>;
}

/** Not `$name`, nor a template's `${`, though `class ${}` does declare `$`. */
const MAY_START_PLACEHOLDER =
  /\\u|\$(?:(?![A-Za-z{])|(?=rest)|(?=\{)(?<=(?:class|extends|enum|namespace)\s+\$))/y;
const FILLER = /^_+\d$/;

export function surveyNames(tree: Tree, locals: Set<string>): Survey {
  const survey: Survey = {
    top: undefined,
    values: [],
    types: [],
    suspensions: [],
    declarations: new Map(),
    takenFillers: new Set(),
  };

  function declare({ node }: Path, declarer: Path, scope: Scope, isHoisted = false): void {
    const declarations = survey.declarations.get(node.name) ?? new Map<Scope, Declaration>();
    survey.declarations.set(node.name, declarations);
    const ambient = isAmbient(declarer);
    // Neither kind displaces another declaration of the name.
    if ((ambient || isHoisted) && declarations.has(scope)) return;
    declarations.set(scope, { identifier: node, scope, ambient });
  }

  function visitIdentifier(path: Path, scope: Scope): void {
    const { name } = path.node;
    if (scope.isInCall && name[0] === '_' && FILLER.test(name)) survey.takenFillers.add(name);
    if (!locals.has(name) && !looksLikePlaceholder(name)) return;

    const use = useOf(path);
    if (use.kind === 'value') survey.values.push({ path, scope });
    else if (use.kind === 'type') survey.types.push({ path, scope });
    else if (use.kind === 'declaration') {
      declare(path, use.declarer, homeOf(path, use.declarer, scope));
      if (isHoistedFromBlock(path, use.declarer))
        declare(path, use.declarer, scopeOfVars(scope.parent!), true);
    }
  }

  function visit(path: Path, inherited: Scope | undefined): Scope | undefined {
    const scope = scopeAround(path, inherited);
    const { type } = path.node;

    if (type === 'Identifier' || type === 'JSXIdentifier') visitIdentifier(path, scope!);
    else if (type === 'AwaitExpression' || type === 'YieldExpression') {
      if (scope!.isInCall) survey.suspensions.push({ path, scope: scope! });
    } else if (type === 'CallExpression' ? isCallOf(path.node, locals) : OPENS_SCOPE.has(type)) {
      const isInCall = type === 'CallExpression' || scope?.isInCall === true;
      const opened = { path, parent: scope, depth: (scope?.depth ?? 0) + 1, isInCall };
      survey.top ??= opened;
      return opened;
    }
    return scope;
  }

  walk(tree, offsetsOfNames(tree, locals), undefined, visit, scope => scope!.isInCall);
  return survey;
}

/** The declaration that `name` refers to in `scope`. */
export function lookUp(survey: Survey, name: string, scope: Scope): Declaration | undefined {
  const declarations = survey.declarations.get(name);
  if (!declarations) return undefined;
  // Most names are declared once, at the top, and this spares the climb from deep calls.
  const atTop = declarations.size === 1 && declarations.get(survey.top!);
  if (atTop) return atTop;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const declaration = declarations.get(outer);
    if (declaration) return declaration;
  }
  return undefined;
}

/** Where the text may have a placeholder or one of `locals`. An escape can spell any name. */
function offsetsOfNames({ source, hasOffsets }: Tree, locals: Set<string>): number[] {
  if (!hasOffsets) return [];
  const placeholders = offsetsOf([SOLE, '\\u'], source).filter(at => {
    MAY_START_PLACEHOLDER.lastIndex = at;
    return MAY_START_PLACEHOLDER.test(source);
  });
  return placeholders.concat(offsetsOf([...locals], source)).sort((a, b) => a - b);
}

function isCallOf(node: Node, locals: Set<string>): boolean {
  // The longest callee is `namespace.fn.call`.
  let root = withoutParentheses(node.callee);
  for (let members = 0; members < 2 && root.type === 'MemberExpression'; members++) {
    root = withoutParentheses(root.object);
  }
  return root.type === 'Identifier' && locals.has(root.name);
}
