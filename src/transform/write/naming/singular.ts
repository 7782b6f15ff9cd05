// Guesses what one element of a collection is called, from the collection's name.

/** The first ending that matches is replaced. */
const PLURALS: [RegExp, string][] = [
  [/^children$/, 'child'],
  [/^people$/, 'person'],
  [/^(ind|vert)ices$/, '$1ex'],
  [/^matrices$/, 'matrix'],
  [/^(lea|shel|hal)ves$/, '$1f'],
  [/^(cache|cookie|movie|pie|tie|menu|api|uri|sku)s$/, '$1'],
  [/^(alias|status|bus|bonus|canvas|hero)es$/, '$1'],
  [/(?<!^ser|^spec)ies$/, 'y'],
  [/(ss|.[^a]x|tax|ch|sh)es$/, '$1'],
  [/(?<![isu]|ie|^(?:alia|canva|new|ha|wa|a|o|j|t|f|po|axe))s$/, ''],
];

/** Words that only say that something is a collection, as in `userList`. */
const CONTAINERS = new Set(['list', 'array', 'set', 'queue', 'stack', 'collection']);

/** `activeUsers`, `USER_LIST` and `getUsersById` all give `user`. */
export function singular(name: string): string | undefined {
  if (!/^[\w$]+$/.test(name)) return undefined;
  const words = (name.match(/[A-Z]{2,}s?(?![a-z])|[A-Za-z][a-z]*/g) ?? []).map(word =>
    word.toLowerCase(),
  );
  const preposition = words.findIndex(
    (word, at) => at > 0 && /^(?:by|for|to|of|in|with|from)$/.test(word),
  );
  const [last = '', previous] = (preposition < 0 ? words : words.slice(0, preposition)).reverse();
  if (previous && CONTAINERS.has(last)) return dropPlural(previous) ?? previous;
  return dropPlural(last);
}

function dropPlural(word: string): string | undefined {
  const rule = PLURALS.find(([ending]) => ending.test(word));
  return (rule && word.replace(...rule)) || undefined;
}
