#!/usr/bin/env bash
# Runs a command with Node 24 first on PATH, since several hosts need it.
set -euo pipefail

folder="$(cd "$(dirname "$0")/../.." && pwd)/.tmp/node-24"
node="${NODE_24:-$folder/conda/bin/node}"

if [ -z "${NODE_24:-}" ] && [ ! -x "$node" ]; then
  if ! command -v micromamba >/dev/null; then
    echo 'These tests need Node 24. Set NODE_24 to its path, or install micromamba to have it fetched.' >&2
    exit 1
  fi
  micromamba create --quiet --yes --prefix "$folder/conda" --override-channels --channel conda-forge nodejs=24
fi

# A folder with the one link, so that npm and all else stay the machine's own.
mkdir -p "$folder/bin"
ln -sf "$(realpath -e "$node")" "$folder/bin/node"
PATH="$folder/bin:$PATH" exec "$@"
