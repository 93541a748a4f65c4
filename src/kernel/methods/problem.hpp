// The problem in the form that every method takes, and the form of their answer.
//
// With J and L Poisson of means d1 and d2, B = X1 / (X1 + X2) for X1 ~ Gamma(a + J) and
// X2 ~ Gamma(b + L). The upper tail at x is the lower tail with the two sides exchanged.
// docs/kernel.md defines our own words: side, share, imbalance, tilt, headroom and seam.
#pragma once

#include "../simd/elementary.hpp"

namespace noncentral::NONCENTRAL_BUILD {

// (x, a, d1) or (y, b, d2), where y = 1 - x.
template <class V> struct Side {
    // x or y is share 2^shift. The shift is 0 unless the share would be too small to work with.
    DoubleDouble<V> share;
    V shift;
    V shape;
    V mean; // Of the Poisson count: half the non-centrality.

    // Undoes the shift of something proportional to the share.
    NONCENTRAL_INLINE V unshifted(V value) const {
        return any(shift != 0.0) ? scale(value, shift) : value;
    }
};

template <class V> struct Point {
    Side<V> first, second;
    // y (a + d1) - x (b + d2), positive below the centre. This is the one ill-conditioned quantity.
    V imbalance;
};

// One tail is `tail` exp(log_scale), and the density of log(x / y) is `density` exp(log_scale).
// Methods return a tail that is not close to 1, so its complement is accurate too.
template <class V> struct Outcome {
    DoubleDouble<V> log_scale;
    V tail, density;
    Truth<V> upper;
};

// Whether a method is to find the tail, the density or both.
enum class Need { tail, density, both };

template <class V> NONCENTRAL_INLINE Point<V> make_point(Side<V> first, Side<V> second) {
    const auto imbalance = second.share * exact_sum(first.shape, first.mean) -
                           first.share * exact_sum(second.shape, second.mean);
    return {first, second, imbalance.hi};
}

template <class V>
NONCENTRAL_INLINE Side<V> select(Truth<V> m, const Side<V> &yes, const Side<V> &no) {
    return {select(m, yes.share, no.share), select(m, yes.shift, no.shift),
            select(m, yes.shape, no.shape), select(m, yes.mean, no.mean)};
}

// The point with its sides exchanged in the chosen lanes.
template <class V> NONCENTRAL_INLINE Point<V> exchanged(const Point<V> &p, Truth<V> m) {
    return {select(m, p.second, p.first), select(m, p.first, p.second),
            select(m, -p.imbalance, p.imbalance)};
}

// The log of 2^-exponent, by which a method undoes the headroom that it gave its sums.
template <class V> NONCENTRAL_INLINE DoubleDouble<V> log_without_headroom(double exponent) {
    return {-exponent * ln2_hi, -exponent * ln2_lo};
}

template <class V> NONCENTRAL_INLINE V tail_of(const Outcome<V> &outcome) {
    return times_exp(split(outcome.tail), outcome.log_scale);
}

} // namespace noncentral::NONCENTRAL_BUILD
