cmake_minimum_required(VERSION 3.18...4.0)
project(noncentral LANGUAGES CXX)

option(NONCENTRAL_WERROR "Treat compiler warnings as errors" OFF)
option(NONCENTRAL_DRIVER "Build the program that .ci/cross runs, in place of the extension" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Python for Windows comes with no C++ runtime, so the extension carries its own.
set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>")
if(MINGW)
  add_link_options(-static)
endif()

# Double-double arithmetic, and equal bits in every lane, need each operation rounded as written.
if(MSVC)
  # clang-cl fuses a product and a sum even under /fp:precise.
  add_compile_options(/fp:precise "$<$<CXX_COMPILER_ID:Clang>:/clang:-ffp-contract=off>")
else()
  add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow)
  if(NONCENTRAL_WERROR)
    add_compile_options(-Werror)
  endif()
endif()

if(NONCENTRAL_DRIVER)
  add_executable(_kernel .ci/driver.cpp)
else()
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module NumPy)
  python_add_library(_kernel MODULE WITH_SOABI src/kernel/python/module.cpp)
  target_link_libraries(_kernel PRIVATE Python::NumPy)
  install(TARGETS _kernel DESTINATION noncentral)
endif()

function(add_kernel_build name)
  add_library(${name} OBJECT src/kernel/build.cpp src/kernel/quadratic.cpp)
  target_compile_definitions(${name} PRIVATE NONCENTRAL_BUILD=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()

# The baseline comes first: of two copies of a library's inline function, the linker keeps the first.
add_kernel_build(baseline)

# True for GCC and Clang, clang-cl included, when they build for x86-64 alone.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) || defined(NONCENTRAL_NO_VECTORS)
  #error
  #endif
  int main() {}" NONCENTRAL_CAN_DISPATCH)
if(NONCENTRAL_CAN_DISPATCH)
  set(tuning "")
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC leaves this scheduling pass off on x86; it interleaves the registers in flight.
    set(tuning -fschedule-insns -fsched-pressure)
    if(MINGW)
      # GCC spills wide registers as if the Windows stack were aligned for them.
      list(APPEND tuning -Wa,-muse-unaligned-vector-move)
    endif()
  endif()
  add_kernel_build(avx2 -mavx2 -mfma ${tuning})
  add_kernel_build(avx512 -mavx2 -mfma -mavx512f -mavx512dq -mavx512vl ${tuning})
  target_compile_definitions(_kernel PRIVATE NONCENTRAL_WITH_AVX)
endif()
