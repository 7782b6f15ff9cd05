// The methods of the Console standard that print.
import { format } from './format.js';
import type { Line } from './protocol.js';

type Print = (kind: Line['kind'], text: string) => void;

const INDENT = '  ';

const asText = (value: unknown) => (typeof value === 'string' ? value : format(value));
const asNumber = (parse: (text: string) => number) => (value: unknown) =>
  format(typeof value === 'bigint' ? value : parse(asText(value)));

const SPECIFIERS: Record<string, (value: unknown) => string> = {
  '%s': asText,
  '%d': asNumber(parseInt),
  '%i': asNumber(parseInt),
  '%f': asNumber(parseFloat),
  '%o': format,
  '%O': format,
  // The output has no styles.
  '%c': () => '',
};

export function createConsole(print: Print): Partial<Console> {
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let depth = 0;

  function printer(kind: Line['kind']): (...values: unknown[]) => void {
    return (...values) => print(kind, formatMessage(values).replace(/^/gm, INDENT.repeat(depth)));
  }
  const log = printer('log');
  const warn = printer('warn');
  const error = printer('error');

  function group(...label: unknown[]): void {
    if (label.length > 0) log(...label);
    depth += 1;
  }
  function timeLog(label = 'default', ...values: unknown[]): void {
    const start = startTimes.get(label);
    if (start === undefined) warn('Timer %o does not exist', label);
    else log('%s: %s ms', label, (performance.now() - start).toFixed(1), ...values);
  }

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    warn,
    error,
    // The second argument of these two holds options.
    dir: value => log(value),
    table: value => log(value),
    trace: (...values) => log(labelled('Trace', values)),
    assert(condition, ...values) {
      if (!condition) error(labelled('Assertion failed', values));
    },
    count(label = 'default') {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log('%s: %d', label, counts.get(label));
    },
    countReset: (label = 'default') => void counts.delete(label),
    group,
    groupCollapsed: group,
    groupEnd() {
      depth = Math.max(0, depth - 1);
    },
    time: (label = 'default') => void startTimes.set(label, performance.now()),
    timeLog,
    timeEnd(label = 'default') {
      timeLog(label);
      startTimes.delete(label);
    },
  };
}

function labelled(label: string, values: unknown[]): string {
  return values.length > 0 ? `${label}: ${formatMessage(values)}` : label;
}

/** Each specifier in a leading string takes one value, and the values that are left follow. */
function formatMessage(values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== 'string' || rest.length === 0) return values.map(asText).join(' ');
  const filled = first.replace(/%./g, specifier => {
    if (specifier === '%%') return '%';
    const convert = SPECIFIERS[specifier];
    return convert && rest.length > 0 ? convert(rest.shift()) : specifier;
  });
  return [filled, ...rest.map(asText)].join(' ');
}
