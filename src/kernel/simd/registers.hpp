// The machine's vector register, and the few operations on it that C++ has no operator for.
// Nothing else in the kernel depends on the instruction set.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstring>

// Double-double arithmetic needs every operation rounded as written, and NaN and infinity kept.
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || __FINITE_MATH_ONLY__ ||                       \
    (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0) || FLT_EVAL_METHOD > 0
#error "noncentral needs IEEE arithmetic: remove -ffast-math, -Ofast, /fp:fast and their parts"
#elif defined(__clang__) && defined(__x86_64__)
// Clang has no macro for the other parts of -ffast-math, but with them it refuses this pragma.
#pragma float_control(except, on, push) // noncentral needs IEEE arithmetic: see the lines above
#pragma float_control(pop)
#endif

#if defined(__GNUC__) && defined(__SANITIZE_ADDRESS__)
// Inlining instrumented code by force takes the compiler minutes.
#define NONCENTRAL_INLINE inline
#elif defined(__GNUC__) || defined(__clang__)
#define NONCENTRAL_INLINE inline __attribute__((always_inline))
#else
#define NONCENTRAL_INLINE __forceinline
#define NONCENTRAL_NO_VECTORS
#endif

#if defined(NONCENTRAL_NO_VECTORS)
#elif defined(__AVX2__) && defined(__FMA__)
#define NONCENTRAL_AVX2
#include <immintrin.h>
#elif defined(__SSE2__)
#define NONCENTRAL_SSE2
#include <emmintrin.h>
#elif defined(__aarch64__)
#define NONCENTRAL_NEON
#include <arm_neon.h>
#else
#define NONCENTRAL_NO_VECTORS
#endif

// Each build has a namespace of its own, or the linker could give AVX2 code to the baseline.
namespace noncentral::NONCENTRAL_BUILD::machine {

#if defined(NONCENTRAL_NO_VECTORS)
using Register = double;
using Bits = std::uint64_t;
#else
#if defined(NONCENTRAL_AVX2)
inline constexpr int register_bytes = 32;
#else
inline constexpr int register_bytes = 16;
#endif
typedef double Register __attribute__((vector_size(register_bytes)));
typedef std::uint64_t Bits __attribute__((vector_size(register_bytes)));
#endif

inline constexpr int width = sizeof(Register) / sizeof(double);

template <class To, class From> NONCENTRAL_INLINE To reinterpret(From from) {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

NONCENTRAL_INLINE Bits bits(Register r) { return reinterpret<Bits>(r); }
NONCENTRAL_INLINE Register real(Bits b) { return reinterpret<Register>(b); }
NONCENTRAL_INLINE Register broadcast(double value) { return value - Register{}; }

#if defined(NONCENTRAL_NO_VECTORS)
NONCENTRAL_INLINE Bits mask(bool truth) { return truth ? ~Bits{} : Bits{}; }
#else
template <class Comparison> NONCENTRAL_INLINE Bits mask(Comparison truth) {
    return reinterpret<Bits>(truth);
}
#endif

#if defined(NONCENTRAL_AVX2)

inline constexpr bool has_fma = true;
NONCENTRAL_INLINE Register mul_add(Register a, Register b, Register c) {
    return _mm256_fmadd_pd(a, b, c);
}
NONCENTRAL_INLINE Register root(Register r) { return _mm256_sqrt_pd(r); }
NONCENTRAL_INLINE bool any(Bits m) { return _mm256_movemask_pd(real(m)) != 0; }
NONCENTRAL_INLINE Register select(Bits m, Register yes, Register no) {
    return _mm256_blendv_pd(no, yes, real(m));
}
NONCENTRAL_INLINE Register gather(const double *from, const int *index) {
    return Register{from[index[0]], from[index[1]], from[index[2]], from[index[3]]};
}

#else

NONCENTRAL_INLINE Register select(Bits m, Register yes, Register no) {
    return real((m & bits(yes)) | (~m & bits(no)));
}

#if defined(NONCENTRAL_NEON)
inline constexpr bool has_fma = true;
NONCENTRAL_INLINE Register mul_add(Register a, Register b, Register c) {
    return vfmaq_f64(c, a, b);
}
NONCENTRAL_INLINE Register root(Register r) { return vsqrtq_f64(r); }
#else
inline constexpr bool has_fma = false;
NONCENTRAL_INLINE Register mul_add(Register a, Register b, Register c) { return a * b + c; }
#endif

#if defined(NONCENTRAL_SSE2)
NONCENTRAL_INLINE Register root(Register r) { return _mm_sqrt_pd(r); }
#endif

#if defined(NONCENTRAL_NO_VECTORS)
NONCENTRAL_INLINE Register root(Register r) { return std::sqrt(r); }
NONCENTRAL_INLINE bool any(Bits m) { return m != 0; }
NONCENTRAL_INLINE Register gather(const double *from, const int *index) { return from[*index]; }
#else
NONCENTRAL_INLINE bool any(Bits m) { return (m[0] | m[1]) != 0; }
NONCENTRAL_INLINE Register gather(const double *from, const int *index) {
    return Register{from[index[0]], from[index[1]]};
}
#endif

#endif

} // namespace noncentral::NONCENTRAL_BUILD::machine
