# docs/architecture.md says how to build and install this.
context:
  version: 1.0.0

package:
  name: flingbn
  version: ${{ version }}

source:
  path: ../..

build:
  script:
    - cmake -S . -B build/recipe -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_PREFIX_PATH="$PREFIX" -DBUILD_TESTING=OFF
    - cmake --build build/recipe --parallel "$CPU_COUNT"
    - cmake --install build/recipe --strip

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - qt6-main
    - qt6-charts
    - libgl-devel
    - eigen
    - libboost-headers
    - cli11
    - libmatio
    - hdf5
    - readstat
    - libarchive
    - libiconv
    - uchardet
    - zlib
  run:
    - graphviz
    - ${{ pin_compatible('readstat') }}
    - ${{ pin_compatible('uchardet') }}

tests:
  - script:
      - flingbn --version | grep -F "${{ version }}"
      - flingbn-cli simulate --out example
      - flingbn-cli fit example/curves.csv --chains 2 --out result
      - flingbn-cli figure result/analysis.flingbn --out network.pdf

about:
  license: GPL-3.0-only
  license_file: LICENSE
  summary: Find causal networks among curves, such as EEG or repeated clinical measurements
