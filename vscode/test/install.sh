#!/usr/bin/env bash
# Installs code-server, which serves the real VS Code to a browser. Its own install script would
# build every native module, and the editor needs only three.
set -euo pipefail
cd "$(dirname "$0")"

stamp=node_modules/.installed
if cmp --silent package-lock.json "$stamp"; then exit; fi

export npm_config_ignore_scripts=true npm_config_audit=false npm_config_fund=false
npm ci
# The headers lie beside the Node that runs, so node-gyp has nothing to download.
npm_config_nodedir="$(node -p 'path.resolve(process.execPath, "../..")')"
export npm_config_nodedir
# conda-forge keeps libuv's headers apart from Node's.
export CPATH="$npm_config_nodedir/include"
(
  # Both folders bring their own lock files.
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev
  (cd extensions && npm install --omit=dev)
  npm rebuild --ignore-scripts=false @vscode/spdlog @vscode/native-watchdog @parcel/watcher
)
cp package-lock.json "$stamp"
