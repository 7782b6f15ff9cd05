const MAX_DEPTH = 6;
const MAX_ITEMS = 100;

/** What JSX makes here, where there is no framework. */
export class JsxElement {
  constructor(
    readonly type: unknown,
    readonly props: object,
    readonly children: unknown[],
  ) {}
}

/** A value as one would write it. */
export function format(value: unknown, parents: unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function ${value.name || '(anonymous)'}]`;
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (parents.includes(value)) return '[Circular]';
  if (parents.length >= MAX_DEPTH) return '…';

  const inner = (each: unknown) => format(each, [...parents, value]);
  if (value instanceof JsxElement) return formatElement(value, inner);
  if (Array.isArray(value)) return `[${list(value, inner)}]`;
  return formatObject(value, inner);
}

function formatObject(value: object, inner: (value: unknown) => string): string {
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  let items: string;
  if (value instanceof Map) items = list(value, pair => pair.map(inner).join(' => '));
  else if (value instanceof Set) items = list(value, inner);
  else {
    items = list(Object.keys(value), key => {
      // Printing must not run the program's getters.
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      const shown = property.get ? '[Getter]' : inner(property.value);
      return `${/^[\w$]+$/.test(key) ? key : JSON.stringify(key)}: ${shown}`;
    });
  }
  return (name === 'Object' ? '' : `${name} `) + (items ? `{ ${items} }` : '{}');
}

function list<Item>(items: Iterable<Item>, show: (item: Item) => string): string {
  const shown = [];
  for (const item of items) {
    if (shown.length === MAX_ITEMS) return `${shown.join(', ')}, …`;
    shown.push(show(item));
  }
  return shown.join(', ');
}

function formatElement(element: JsxElement, inner: (value: unknown) => string): string {
  const tag = typeof element.type === 'function' ? element.type.name : String(element.type);
  const props = Object.entries(element.props).map(([key, value]) =>
    typeof value === 'string' ? ` ${key}=${inner(value)}` : ` ${key}={${inner(value)}}`,
  );
  const children = element.children
    .flat(MAX_DEPTH)
    // As in React, so that `{isNew && <b />}` can show nothing.
    .filter(child => child !== null && child !== undefined && typeof child !== 'boolean')
    .map(child => (typeof child === 'string' ? child : inner(child)));
  if (tag && children.length === 0) return `<${tag}${props.join('')} />`;
  return `<${tag}${props.join('')}>${children.join('')}</${tag}>`;
}
