#!/usr/bin/env bash
# Runs the mirror's tests on a disk that ignores case, as macOS and Windows have by default.
# It needs Linux, the right to mount, and Debian's python3-fusepy and libfuse2, and the hosts installed.
set -euo pipefail
cd "$(dirname "$0")/../.."

folder="$(mktemp -d)"
mkdir "$folder/files" "$folder/disk"
/usr/bin/python3 test/support/case-insensitive.py "$folder/files" "$folder/disk" &
trap 'umount -l "$folder/disk"; rm -rf "$folder"' EXIT
for _ in $(seq 100); do mountpoint -q "$folder/disk" || sleep 0.1; done
touch "$folder/disk/probe"
rm "$folder/disk/PROBE"

# It is slow.
vitest() { npx vitest run --testTimeout 600000 --hookTimeout 600000 "$@"; }
# First the projects, their mirrors and the trash are all on it, and then only the projects.
TMPDIR="$folder/disk" MODEL_SEEDS=8 vitest test/mirror/model.test.js
(cd test/hosts && TMPDIR="$folder/disk" vitest mirror/{update,deliver,trash,git})
PROJECTS_DISK="$folder/disk" vitest test/mirror
