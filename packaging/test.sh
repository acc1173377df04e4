#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test with no display. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh

install_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
cmake --preset release
cmake --build --preset release --parallel "$(core_count)"
ctest --preset release --parallel "$(core_count)" "$@"
