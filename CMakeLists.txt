cmake_minimum_required(VERSION 3.18...4.0)
project(noncentral LANGUAGES CXX)

option(NONCENTRAL_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module NumPy)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(MSVC)
  add_compile_options(/fp:precise)
else()
  # Double-double arithmetic, and equal bits in every lane, need each operation rounded as written.
  add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow)
  if(NONCENTRAL_WERROR)
    add_compile_options(-Werror)
  endif()
endif()

python_add_library(_kernel MODULE WITH_SOABI src/kernel/python/module.cpp)
target_link_libraries(_kernel PRIVATE Python::NumPy)

function(add_kernel_build name)
  add_library(${name} OBJECT src/kernel/build.cpp)
  target_compile_definitions(${name} PRIVATE NONCENTRAL_BUILD=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()

add_kernel_build(baseline)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) || defined(_MSC_VER)
  #error
  #endif
  int main() { return __builtin_cpu_supports(\"avx2\"); }" NONCENTRAL_CAN_DISPATCH)
if(NONCENTRAL_CAN_DISPATCH)
  # GCC leaves this scheduling pass off on x86; it interleaves the registers in flight.
  add_kernel_build(avx2 -mavx2 -mfma "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
  target_compile_definitions(_kernel PRIVATE NONCENTRAL_WITH_AVX2)
endif()

install(TARGETS _kernel DESTINATION noncentral)
