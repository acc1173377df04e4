#!/usr/bin/env bash
# Regenerates the pictures in docs/images without a display. docs/clinical-studies.md and docs/eeg-example.md name the data.
# Usage: packaging/screenshots.sh PBCSEQ.csv ARITHMETIC_FOLDER
set -euo pipefail
visits=$(realpath "${1:?Name the table of the liver patients.}")
recordings=$(realpath "${2:?Name the folder of recordings.}")
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source packaging/dependencies.sh

cmake --preset release
cmake --build --preset release --parallel "$(core_count)" --target flingbn-cli screenshots
PATH=$PWD/build/release/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch QT_QPA_PLATFORM=offscreen QT_SCALE_FACTOR=1.25 screenshots docs/images
flingbn-cli fit "$visits" --variables bili,chol,albumin,alk.phos,ast,platelet,protime --fixed age,sex,trt \
    --outcome futime,status=2 --label status=Death --label bili=Bilirubin --label albumin=Albumin --label age=Age \
    --label protime=Prothrombin --label chol=Cholesterol --label alk.phos=ALP --label ast=AST --label platelet=Platelets \
    --label sex=Sex --label trt=Drug --out "$scratch/liver"
flingbn-cli figure "$scratch/liver" --width-mm 140 --dpi 180 --out docs/images/liver.png
flingbn-cli fit "$recordings" --where label=arithmetic --segment 2 --reference average --out "$scratch/eeg"
flingbn-cli figure "$scratch/eeg" --kind summary --dpi 140 --out docs/images/eeg.png
