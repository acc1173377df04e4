#!/usr/bin/env bash
# Installs what is missing, builds, and opens the window with any files named.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/packaging/dependencies.sh"

here=$PWD
cd "$root"
prepare_tools
"${within[@]}" cmake --preset "$preset"
"${within[@]}" cmake --build --preset "$preset" --parallel "$(core_count)" --target flingbn flingbn-cli
cd "$here"
exec "${within[@]}" "$root/build/$preset/bin/flingbn" "$@"
