name: Newest hosts

on:
  schedule:
    - cron: '17 5 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: TypeScript
            install: --prefix test/hosts typescript-7@npm:typescript@latest
            tests: cli/check cli/references editors/features mirror/tsc
          - name: oxc
            install: oxc-parser@latest
            tests: transform/
          - name: Babel
            install: --prefix test/hosts --workspace babel-8 @babel/core@latest @babel/preset-env@latest @babel/preset-react@latest @babel/preset-typescript@latest
            tests: macro/
          - name: Vite
            install: --prefix test/hosts vite@latest
            tests: bundlers/vite bundlers/frameworks
          - name: ESLint
            install: --prefix test/hosts eslint@latest typescript-eslint@latest
            tests: eslint/
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci && npm ci --prefix test/hosts
      # A new major version is often outside its plugins' peer ranges.
      - run: npm install --no-save --force ${{ matrix.install }}
      - run: npm test
        env:
          ALL_CASES: 1
      - run: NODE_24="$(command -v node)" npm test --prefix test/hosts -- ${{ matrix.tests }}

  # The build bundles development dependencies into the package, where users' audits cannot see them.
  audit:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: npm audit --package-lock-only
