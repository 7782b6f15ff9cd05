name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  # This job runs the dependencies' code, so it has no right to publish.
  pack:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: Check that the tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(node --print "require('./package.json').version")"
      - name: Check that package.json names this repository, as provenance needs
        run: npm pkg get repository | grep --fixed-strings "$GITHUB_REPOSITORY"
      - run: npm ci
      - run: npm test
        env:
          ALL_CASES: 1
      - run: npm run pack
      - run: npm run vsix
      - run: mkdir release && cp ./*.tgz vscode/fn-macro.vsix release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release

  publish:
    needs: pack
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Publish to npm
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry="$(npm config get registry)"
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          npm publish ./*.tgz --provenance --access public
      - name: Attach the tarball and the extension to a release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" ./*.tgz fn-macro.vsix --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
