/** Configs compiled to CommonJS may look for `.default` on what `require` gives them. */
export function withDefault<Entry extends object>(entry: Entry): Entry {
  return Object.assign(entry, { default: entry });
}
