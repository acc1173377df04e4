pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET libarchive)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET uchardet)
find_package(HDF5 REQUIRED COMPONENTS C)
# conda-forge's passes on the definitions that it was built with, which would spoil the precompiled header.
set_target_properties(HDF5::HDF5 PROPERTIES INTERFACE_COMPILE_DEFINITIONS "")
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
# ReadStat comes with no pkg-config file, and conda-forge's for matio needs one that its HDF5 lacks.
foreach(name readstat matio)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    find_path(${name}_HEADERS ${name}.h REQUIRED)
    add_library(${name}::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                                                      INTERFACE_INCLUDE_DIRECTORIES ${${name}_HEADERS})
endforeach()

flingbn_layer(base PUBLIC Threads::Threads)
flingbn_layer(platform USES base)
flingbn_layer(data USES base)
flingbn_layer(numeric USES data PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(model USES numeric)
flingbn_layer(io USES numeric platform
              PRIVATE Qt6::Core PkgConfig::ARCHIVE matio::matio HDF5::HDF5 PkgConfig::UCHARDET Iconv::Iconv
                      ZLIB::ZLIB readstat::readstat)
# Qt would take "signals" for a keyword.
target_compile_definitions(flingbn_io PRIVATE QT_NO_KEYWORDS)
flingbn_layer(analysis USES io model PRIVATE Qt6::Core ZLIB::ZLIB)
flingbn_layer(prepare USES numeric PRIVATE Eigen3::Eigen Boost::headers)
flingbn_layer(import USES io prepare)
flingbn_layer(pilot USES prepare model)
flingbn_layer(sampler USES pilot)
flingbn_layer(dynamics USES pilot)
flingbn_layer(head USES dynamics PRIVATE Eigen3::Eigen)
flingbn_layer(simulation USES analysis head)
flingbn_layer(evidence USES dynamics)
flingbn_layer(opinions USES pilot)
flingbn_layer(runs USES sampler evidence head)
flingbn_layer(posterior USES model PRIVATE Boost::headers)
flingbn_layer(results USES analysis posterior)
flingbn_layer(validation USES head posterior)
flingbn_layer(jobs USES import runs opinions results simulation validation)

flingbn_precompile(standard flingbn_base flingbn_platform flingbn_data flingbn_model flingbn_io flingbn_analysis flingbn_simulation flingbn_prepare
                   flingbn_import flingbn_pilot flingbn_sampler flingbn_dynamics flingbn_evidence flingbn_opinions
                   flingbn_runs flingbn_posterior flingbn_results flingbn_validation flingbn_jobs)

set_source_files_properties(base/version.cpp PROPERTIES COMPILE_DEFINITIONS FLINGBN_VERSION="${PROJECT_VERSION}")

# The kernels are compiled for any processor, for AVX2 and for AVX-512, and one set is chosen at run time.
set_target_properties(flingbn_numeric PROPERTIES UNITY_BUILD OFF)
target_compile_options(flingbn_numeric PRIVATE -fno-math-errno -ffp-contract=fast -Wno-psabi $<$<CONFIG:Release>:-O3>)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set_source_files_properties(numeric/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
    set_source_files_properties(numeric/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mfma;-mavx512f;-mavx512vl;-mavx512dq")
endif()
# GCC 12 sees uninitialised values inside Eigen's products where there are none.
set_source_files_properties(numeric/dense.cpp PROPERTIES COMPILE_OPTIONS
                            "$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>;$<$<CONFIG:Release>:-O2>")
# Vectorised by GCC 12, the complex products in Eigen's Fourier transform take 40% longer.
set_source_files_properties(prepare/fir_filter.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fno-tree-vectorize>")
target_compile_options(flingbn_head PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
