// Long sums that keep their digits, and reductions across the lanes of one number.
// The order of a reduction depends on the build, so use these only where lanes share one element.
#pragma once

#include "double_double.hpp"
#include "lanes.hpp"

#include <algorithm>
#include <array>

namespace noncentral::NONCENTRAL_BUILD {

// Each addition's rounding error is collected in `lo`.
template <class V> struct Sum {
    V hi = 0.0, lo = 0.0;

    NONCENTRAL_INLINE void add(V term) {
        const auto sum = exact_sum(hi, term);
        hi = sum.hi;
        lo += sum.lo;
    }
    NONCENTRAL_INLINE void add(DoubleDouble<V> term) {
        add(term.hi);
        lo += term.lo;
    }
    NONCENTRAL_INLINE DoubleDouble<V> value() const { return exact_sum(hi, lo); }
};

NONCENTRAL_INLINE std::array<double, Wide::size> lanes_of(Wide value) {
    std::array<double, Wide::size> lanes;
    value.store(lanes.data());
    return lanes;
}

// In pairs, which shortens the chain of dependent steps.
template <class Combine> NONCENTRAL_INLINE double reduce(Wide value, Combine combine) {
    auto lanes = lanes_of(value);
    for (int half = Wide::size / 2; half > 0; half /= 2)
        for (int i = 0; i < half; ++i) lanes[i] = combine(lanes[i], lanes[i + half]);
    return lanes[0];
}

NONCENTRAL_INLINE double total(Wide value) {
    return reduce(value, [](double a, double b) { return a + b; });
}

NONCENTRAL_INLINE double greatest(Wide value) {
    return reduce(value, [](double a, double b) { return std::max(a, b); });
}

NONCENTRAL_INLINE double least(Wide value) { return -greatest(-value); }

inline DoubleDouble<Narrow> total(const Sum<Wide> &sums) {
    Sum<Narrow> sum{0.0, total(sums.lo)};
    for (const double lane : lanes_of(sums.hi)) sum.add(lane);
    return sum.value();
}

} // namespace noncentral::NONCENTRAL_BUILD
