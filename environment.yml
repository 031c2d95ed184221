# The compiler, Bazel and libraries for a Linux on x86-64 without Debian 12's packages.
# bazelw makes this environment by itself, and needs no root for it.
name: wcdp
channels:
  - conda-forge
  - nodefaults
dependencies:
  - bazel=7.7.1
  - benchmark=1.9.5
  - binutils=2.46.1
  - bzip2=1.0.8
  - coin-or-cbc=2.10.13
  - coin-or-clp=1.17.11
  - conda-gcc-specs=14.4.0
  - eigen=5.0.1
  - gmock=1.17.0
  - gtest=1.17.0
  - gxx=14.4.0
  - libabseil=20260107.1
  - libboost-headers=1.91.0
  - libhwy=1.4.0
  - libprotobuf=6.33.5
  - nlopt=2.11.0
  - openjdk=25.0.2
  - pkg-config=0.29.2
  - simdjson=4.6.11
  # The oldest C library that the programs will run on.
  - sysroot_linux-64=2.28
  - tbb-devel=2023.1.0
  - zlib=1.3.2
