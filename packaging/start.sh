#!/usr/bin/env bash
# Installs what is missing, builds, and opens the window with any files named.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/packaging/dependencies.sh"

install_packages "${BUILD_PACKAGES[@]}"
(
    cd "$root"
    cmake --preset release
    cmake --build --preset release --parallel "$(core_count)" --target flingbn flingbn-cli
)
exec "$root/build/release/bin/flingbn" "$@"
