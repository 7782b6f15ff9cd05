// Carries the source over a reload. The address cannot, as it is written only after a pause in typing.
const KEY = 'fn.macro draft';

export function saveDraft(source: string): void {
  withStorage(storage => storage.setItem(KEY, source));
}

/** Gives a draft once, and only after a reload. Any other way in shows what the address holds. */
export function takeDraft(): string | undefined {
  const draft = withStorage(storage => storage.getItem(KEY));
  withStorage(storage => storage.removeItem(KEY));
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return navigation?.type === 'reload' ? (draft ?? undefined) : undefined;
}

/** Storage may be blocked or full, and the page works without it. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch (error) {
    console.warn('A reload may lose the last keys typed.', error);
    return undefined;
  }
}
