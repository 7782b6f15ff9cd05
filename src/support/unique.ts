/** Removes duplicates by key. The last duplicate wins, and takes the position of the first. */
export function uniqueBy<Item>(items: readonly Item[], getKey: (item: Item) => string): Item[] {
  return [...new Map(items.map(item => [getKey(item), item])).values()];
}
