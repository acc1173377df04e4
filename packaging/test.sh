#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test with no display. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh

prepare_tools "${TEST_PACKAGES[@]}"
"${within[@]}" cmake --preset "$preset"
"${within[@]}" cmake --build --preset "$preset" --parallel "$(core_count)"
"${within[@]}" ctest --preset "$preset" --parallel "$(core_count)" "$@"
