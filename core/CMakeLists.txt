pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)
find_package(Iconv REQUIRED)
find_library(READSTAT_LIBRARY readstat REQUIRED)

flingbn_layer(data PUBLIC Threads::Threads)
flingbn_layer(model USES data PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(io USES model
              PRIVATE Qt6::Core PkgConfig::ARCHIVE PkgConfig::MATIO PkgConfig::UCHARDET Iconv::Iconv ${READSTAT_LIBRARY})
flingbn_layer(prepare USES model PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(sampler USES prepare PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(posterior USES model PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(results USES io posterior)
flingbn_layer(workflow USES io sampler posterior results)

set_source_files_properties(data/version.cpp PROPERTIES COMPILE_DEFINITIONS FLINGBN_VERSION="${PROJECT_VERSION}")
