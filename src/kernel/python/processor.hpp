// The fastest build that this processor can run.
#pragma once

#include "../kernel.hpp"

namespace noncentral {

#if defined(NONCENTRAL_WITH_AVX2)
// Written out for clang-cl, which does not link the library behind __builtin_cpu_supports, and
// whose <cpuid.h> and <intrin.h> give __cpuid two meanings.
struct Cpuid {
    unsigned eax, ebx, ecx, edx;
    explicit Cpuid(unsigned leaf) {
        __asm__("cpuid" : "=a"(eax), "=b"(ebx), "=c"(ecx), "=d"(edx) : "a"(leaf), "c"(0));
    }
};

inline bool has_avx2_and_fma() {
    constexpr unsigned features = 1, fma = 1u << 12, xgetbv = 1u << 27, avx = 1u << 28;
    constexpr unsigned later_features = 7, avx2 = 1u << 5;
    const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
    if (Cpuid(0).eax < later_features || !has(Cpuid(features).ecx, fma | xgetbv | avx))
        return false;

    // The operating system must save both halves of the wide registers.
    constexpr unsigned both_halves = 0b110;
    unsigned saved;
    __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    return has(saved, both_halves) && has(Cpuid(later_features).ebx, avx2);
}
#endif

inline const Build &fastest_build() {
#if defined(NONCENTRAL_WITH_AVX2)
    if (has_avx2_and_fma()) return avx2::build;
#endif
    return baseline::build;
}

} // namespace noncentral
