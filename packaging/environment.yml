# Everything that building, running and testing need, from conda-forge. The scripts beside this file use it wherever
# the system's own packages will not do.
name: flingbn
channels:
  - conda-forge
dependencies:
  - cxx-compiler
  - c-compiler
  - binutils
  - cmake >=3.23
  - ninja
  - ccache
  - pkg-config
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
  - graphviz
  - poppler
