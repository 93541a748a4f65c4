// A double-double that carries a bound on its own error, to first order. A formula can then be
// written as it is printed, and its result says whether it has cancelled too far.
#pragma once

#include "../simd/double_double.hpp"
#include "../simd/elementary.hpp"
#include "../simd/lanes.hpp"

namespace noncentral::NONCENTRAL_BUILD {

struct Estimate {
    // What one operation may lose, as a part of its result or of a sum's operands.
    static constexpr double rounding = 0x1p-102;

    DoubleDouble<Wide> value;
    Wide error;

    Estimate() = default;
    Estimate(Wide exact) : value{exact, 0.0}, error(0.0) {}
    Estimate(double exact) : Estimate(Wide(exact)) {}
    Estimate(DoubleDouble<Wide> near, Wide bound) : value(near), error(bound) {}

    Wide size() const { return abs(value.hi); }

    // The nearest double, or NaN unless it is well within the 1e-14 that we promise.
    Wide rounded() const {
        const auto is_accurate = (error <= 4e-15 * size()) & (size() < infinity);
        return select(is_accurate, value.hi, not_a_number);
    }
};

inline Estimate operator-(const Estimate &a) { return {-a.value, a.error}; }

inline Estimate operator+(const Estimate &a, const Estimate &b) {
    return {a.value + b.value, a.error + b.error + Estimate::rounding * max(a.size(), b.size())};
}

inline Estimate operator-(const Estimate &a, const Estimate &b) { return a + -b; }

inline Estimate operator*(const Estimate &a, const Estimate &b) {
    const auto product = a.value * b.value;
    const Wide inherited = a.error * b.size() + b.error * a.size();
    return {ordered_sum(product.hi, product.lo), inherited + Estimate::rounding * abs(product.hi)};
}

inline Estimate operator/(const Estimate &a, const Estimate &b) {
    const auto quotient = a.value / b.value;
    const Wide inherited = (a.error + b.error * abs(quotient.hi)) / b.size();
    return {quotient, inherited + Estimate::rounding * abs(quotient.hi)};
}

// One step of Newton's method from the root in doubles.
inline Estimate sqrt(const Estimate &a) {
    const Estimate near = sqrt(a.value.hi);
    return 0.5 * (near + a / near);
}

inline Estimate select(Truth<Wide> m, const Estimate &yes, const Estimate &no) {
    return {select(m, yes.value, no.value), select(m, yes.error, no.error)};
}

} // namespace noncentral::NONCENTRAL_BUILD
