// The fastest build that this processor can run.
#pragma once

#include "../kernel.hpp"

namespace noncentral {

inline const Build &fastest_build() {
#if defined(NONCENTRAL_WITH_AVX2)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return avx2::build;
#endif
    return baseline::build;
}

} // namespace noncentral
