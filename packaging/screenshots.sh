#!/usr/bin/env bash
# Regenerates the pictures in docs/images without a display. TABLE has the UCI EEG database's average for each of
# 98 subjects, with the columns subject, group, time and a column for each channel.
# Usage: packaging/screenshots.sh TABLE [OUTPUT], where OUTPUT is the folder of an earlier run of the comparison below.
set -euo pipefail
table=$(realpath "${1:?Name the table of EEG averages.}")
result=${2:+$(realpath "$2")}
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh

cmake --preset release
cmake --build --preset release --parallel "$(core_count)" --target flingbn-cli screenshots
PATH=$PWD/build/release/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [[ -z $result ]]; then
    result=$scratch/eeg
    flingbn-cli compare "$table" --group group --band 8:12.5 --permutations 49 --out "$result"
fi
cp "$result/analysis.flingbn" "$scratch/alpha.flingbn"
XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch QT_QPA_PLATFORM=offscreen QT_SCALE_FACTOR=1.25 \
    screenshots "$table" "$scratch/alpha.flingbn" docs/images
flingbn-cli figure "$result/analysis.flingbn" --kind groups --threshold 0.9 --dpi 160 --out docs/images/comparison.png
