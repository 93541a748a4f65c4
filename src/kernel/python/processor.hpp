// The builds that this processor can run.
#pragma once

#include "../kernel.hpp"

#include <cstring>

namespace noncentral {

#if defined(NONCENTRAL_WITH_AVX)
// Written out for clang-cl, which does not link the library behind __builtin_cpu_supports, and
// whose <cpuid.h> and <intrin.h> give __cpuid two meanings.
struct Cpuid {
    unsigned eax, ebx, ecx, edx;
    explicit Cpuid(unsigned leaf) {
        __asm__("cpuid" : "=a"(eax), "=b"(ebx), "=c"(ecx), "=d"(edx) : "a"(leaf), "c"(0));
    }
};

// Given the flags of the instructions, and of the registers that the operating system must save.
inline bool can_run(unsigned instructions, unsigned registers) {
    constexpr unsigned features = 1, fma = 1u << 12, xgetbv = 1u << 27, avx = 1u << 28;
    constexpr unsigned later_features = 7;
    const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
    if (Cpuid(0).eax < later_features || !has(Cpuid(features).ecx, fma | xgetbv | avx))
        return false;
    unsigned saved;
    __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    return has(saved, registers) && has(Cpuid(later_features).ebx, instructions);
}
#endif

// The build of this name, or for "auto" the fastest. Null if there is none that can run.
inline const Build *find_build(const char *name) {
    const auto is_wanted = [&](const Build &build) {
        return std::strcmp(name, "auto") == 0 || std::strcmp(name, build.name) == 0;
    };
#if defined(NONCENTRAL_WITH_AVX)
    constexpr unsigned avx_2 = 1u << 5, avx512_f_dq_vl = 1u << 16 | 1u << 17 | 1u << 31;
    constexpr unsigned up_to_ymm = 0b110, up_to_zmm = 0b1110'0110;
    if (is_wanted(avx512::build) && can_run(avx_2 | avx512_f_dq_vl, up_to_zmm))
        return &avx512::build;
    if (is_wanted(avx2::build) && can_run(avx_2, up_to_ymm)) return &avx2::build;
#endif
    return is_wanted(baseline::build) ? &baseline::build : nullptr;
}

} // namespace noncentral
