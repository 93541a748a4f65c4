// What families share. A family is a struct whose fields are its arguments, over lanes or double:
//
//     name, lowest, highest    the prefix of its functions, and the ends of its support
//     is_valid(), limit()      whether the parameters are valid; the value if it needs no method
//     is_ordinary(), point()   the map to a method's problem, where nothing leaves the doubles
//     sides()                  the same for any other valid arguments, one at a time
//     span(), moved()          the point's derivative by its position, and the point after a step
//     guess(), is_narrow()     the quantile of a normal score, and whether that is exact
//
// The position is the variable whose density the methods return: for beta, log(x / y).
#pragma once

#include "../simd/elementary.hpp"

#include <cmath>
#include <limits>

namespace noncentral::NONCENTRAL_BUILD {

inline bool is_noncentrality(double nc) { return nc >= 0 && nc < infinity; }

struct Density {
    double value, log;
};

inline constexpr Density no_density{0, -infinity}, infinite_density{infinity, infinity};

struct Limit {
    double cdf;
    Density density;

    bool applies() const { return cdf == cdf; }
};

inline constexpr Limit no_limit{not_a_number, no_density};

// The density at the end where this shape rules. At a shape of exactly 1 only the count 0
// contributes: exp(-nc / 2) times a factor, whose log is given too in case it has overflowed.
inline Density density_at_end(double shape, double nc, double factor, double log_factor) {
    if (shape != 1) return shape < 1 ? infinite_density : no_density;
    const double log = (factor < infinity ? std::log(factor) : log_factor) - nc / 2;
    constexpr double underflows = 1400;
    return {factor < infinity && nc < underflows ? factor * std::exp(-nc / 2) : std::exp(log), log};
}

// The nearest double strictly inside the support. NaN stays NaN.
template <class Family, class V> NONCENTRAL_INLINE V inside(V at) {
    constexpr double least = std::numeric_limits<double>::denorm_min();
    constexpr double greatest = std::numeric_limits<double>::max();
    return clamp(at, Family::lowest == 0 ? least : -greatest,
                 Family::highest == 1 ? 1 - 0x1p-53 : greatest);
}

// at exp(change) is `far`; for a small change, at + at `excess` rounds better.
template <class V> struct Stretch {
    Truth<V> is_small;
    V excess, far;

    NONCENTRAL_INLINE Stretch(V at, V change)
        : is_small(abs(change) < 0.25), excess(expm1(change)),
          far(all(is_small) ? at : times_exp(split(at), {change, 0.0})) {}
};

template <class V> NONCENTRAL_INLINE V stretched(V at, V change) {
    const auto [is_small, excess, far] = Stretch(at, change);
    return select(is_small, mul_add(at, excess, at), far);
}

// A Cornish-Fisher expansion of log X1 - log X2 about the log of the ratio of their means.
template <class V> class LogRatio {
  public:
    NONCENTRAL_INLINE LogRatio(V a, V d1, V b, V d2) { add_side(a, d1, 1), add_side(b, d2, -1); }

    NONCENTRAL_INLINE V quantile(V z) const {
        const V deviation = sqrt(variance_), skew = third_ / max(6.0 * variance_, 1e-300);
        const V bend = skew * z / max(deviation, 1e-300);
        // On the light side the parabola in z would turn back.
        const V stretch = select(bend > 0.0, 1.0 + bend, 1.0 / (1.0 - bend));
        return mul_add(deviation * z, stretch, mean_ - skew);
    }

  private:
    V mean_ = 0.0, variance_ = 0.0, third_ = 0.0;

    NONCENTRAL_INLINE void add_side(V shape, V count, double sign) {
        // The expansion is useless for a size below 1/2, where Newton's method needs no help.
        const V size = shape + count, inverse = 1.0 / max(size, 0.5), part = count / size;
        const V spread = mul_add(part, inverse, inverse);
        mean_ -= sign * 0.5 * spread;
        variance_ += mul_add(0.5 * spread, spread, spread);
        third_ += sign * (mul_add(part, 4.0, 2.0) * inverse * inverse - 3.0 * spread * spread);
    }
};

// Where the map to a Point needs no care. NaN and invalid parameters are outside.
template <class V> NONCENTRAL_INLINE Truth<V> are_ordinary(V p1, V p2, V nc1, V nc2) {
    return (p1 > 1e-30) & (p2 > 1e-30) & (nc1 >= 0.0) & (nc2 >= 0.0) &
           ((p1 + p2) + (nc1 + nc2) < 1e30);
}

// Whether the whole distribution is a few ulps wide.
template <class V> NONCENTRAL_INLINE Truth<V> are_narrow(V p1, V p2, V nc1, V nc2) {
    return (min(p1 + nc1, p2 + nc2) > 1e30) & (min(p1, p2) > 1e-30) & (min(nc1, nc2) >= 0.0) &
           (nc1 + nc2 < 1e270);
}

} // namespace noncentral::NONCENTRAL_BUILD
