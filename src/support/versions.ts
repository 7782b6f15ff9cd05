// The oldest supported version of each host, which docs/versions.md publishes.

interface Host {
  /** What messages and the docs call it. */
  name: string;
  /** The package that holds the version. Bun is a program. */
  package?: string;
  /** The name of that package in versions that are all too old. */
  formerly?: string;
  oldest: string;
}

export const HOSTS = {
  babel: { name: 'Babel', package: '@babel/core', formerly: 'babel-core', oldest: '7.13' },
  vite: { name: 'Vite', package: 'vite', oldest: '5.1' },
  vitest: { name: 'Vitest', package: 'vitest', oldest: '2.0' },
  rollup: { name: 'Rollup', package: 'rollup', oldest: '2.80' },
  rolldown: { name: 'Rolldown', package: 'rolldown', oldest: '1.0' },
  webpack: { name: 'webpack', package: 'webpack', oldest: '4.47' },
  rspack: { name: 'Rspack', package: '@rspack/core', oldest: '1.0' },
  esbuild: { name: 'esbuild', package: 'esbuild', oldest: '0.16' },
  bunBuild: { name: 'Bun', oldest: '1.1.38' },
  bunPreload: { name: 'Bun', oldest: '1.2.23' },
  jest: { name: 'Jest', package: 'jest', oldest: '27.0' },
  eslint: { name: 'ESLint', package: 'eslint', oldest: '8.57' },
  /** Our declarations, and `fn-macro run tsc`. */
  typescript: { name: 'TypeScript', package: 'typescript', oldest: '4.9' },
  /** `fn-macro check`. */
  check: { name: 'TypeScript', package: 'typescript', oldest: '5.0' },
  /** The editor plugin, when tsconfig.json names it. */
  tsserver: { name: 'TypeScript', package: 'typescript', oldest: '5.5' },
  vueTsc: { name: 'vue-tsc', package: 'vue-tsc', oldest: '2.1' },
  svelte: { name: 'Svelte', package: 'svelte', oldest: '4.2' },
} satisfies Record<string, Host>;

export type HostId = keyof typeof HOSTS;

/** The host that has the name of one of our entry points, as `vite` does. */
export function findHost(entry: string): HostId | undefined {
  return Object.hasOwn(HOSTS, entry) ? (entry as HostId) : undefined;
}

/** Compares dotted versions. A prerelease counts as its release. */
export function isOlder(version: string, than: string): boolean {
  const numbers = version.split('.').map(part => Number.parseInt(part, 10));
  for (const [index, wanted] of than.split('.').map(Number).entries()) {
    const actual = numbers[index] ?? 0;
    if (actual !== wanted) return actual < wanted;
  }
  return false;
}

/** The message for a version that is too old. An unknown version passes. */
export function checkVersion(host: HostId, version: string | undefined): string | undefined {
  const { name, oldest } = HOSTS[host];
  if (version === undefined || !isOlder(version, oldest)) return undefined;
  return `${name} ${version} is not supported. Install ${oldest} or later.`;
}

export function assertVersion(host: HostId, version: string | undefined): void {
  const message = checkVersion(host, version);
  if (message) throw new Error(`fn.macro: ${message}`);
}
