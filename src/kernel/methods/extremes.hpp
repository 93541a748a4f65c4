// Valid arguments that are too large, too small or infinite for plain doubles, one at a time.
// Exponents are kept apart as integers until the problem has been brought into the methods' range.
#pragma once

#include "../simd/elementary.hpp"
#include "problem.hpp"

#include <cmath>

namespace noncentral::NONCENTRAL_BUILD {

// The methods take shapes and means below 2^331 and shares from 2^-661, so that no product of two
// and no quotient leaves the range of doubles.
inline constexpr int largest_exponent = 330, smallest_share_exponent = -660;
inline constexpr double smallest_shape = 0x1p-1020;
// Stands for infinity: further beyond the doubles than any quotient of two of them.
inline constexpr int infinite_exponent = 8000;
// With both sides above this, the distribution is no wider than a few ulps.
inline constexpr double narrowest_size = 1e30;

struct Extreme {
    enum class Kind { point, far_tail, unsupported } kind;
    Point<Narrow> point;
    Outcome<Narrow> outcome; // For a far tail.
};

// mantissa 2^exponent, with no limit on the exponent.
struct Unbounded {
    double mantissa;
    int exponent;

    explicit Unbounded(double value) : mantissa(1), exponent(infinite_exponent) {
        if (value < infinity) mantissa = 2 * std::frexp(value, &exponent), --exponent;
        if (value == 0) exponent = -infinite_exponent;
    }
    double times_two_to(int power) const { return std::ldexp(mantissa, exponent + power); }
};

struct ExtremeSide {
    Unbounded shape, mean;
    // The side's share, up to a factor common to both: weight 2^weight_exponent.
    DoubleDouble<Narrow> weight;
    int weight_exponent;

    int size_exponent() const {
        return shape.exponent > mean.exponent ? shape.exponent : mean.exponent;
    }
};

struct ExtremeSides {
    ExtremeSide first, second;
    // Whether the shapes balance exactly, and the means leave 16 of the imbalance's 32 digits.
    bool balanced;
};

// log P(the small side outweighs the vast one) = b log y - d2 x, when that is so large that every
// other term is lost in its rounding.
inline double log_far_tail(const ExtremeSide &small, const ExtremeSide &vast) {
    const double odds = (small.weight / vast.weight).hi.first();
    const int exponent = small.weight_exponent - vast.weight_exponent;
    if (exponent < -64)
        return -std::ldexp(odds * (vast.shape.times_two_to(-vast.size_exponent()) +
                                   vast.mean.times_two_to(-vast.size_exponent())),
                           exponent + vast.size_exponent());
    const double minus_log_y = exponent > 64 ? std::log(odds) + exponent * std::log(2.0)
                                             : std::log1p(std::ldexp(odds, exponent));
    return -vast.shape.times_two_to(0) * minus_log_y +
           vast.mean.times_two_to(0) * std::expm1(-minus_log_y);
}

inline Side<Narrow> to_side(const ExtremeSide &side, const ExtremeSide &other) {
    const int exponent = side.weight_exponent - other.weight_exponent;
    const int kept = exponent < smallest_share_exponent ? smallest_share_exponent : exponent;
    const auto own = side.weight * Narrow(std::ldexp(1.0, kept < 0 ? kept : 0));
    const auto rest = other.weight * Narrow(std::ldexp(1.0, kept > 0 ? -kept : 0));
    // A shape that shrank with a vast mean no longer matters, but must stay positive.
    return {own / (own + rest), double(exponent - kept),
            std::fmax(side.shape.times_two_to(0), smallest_shape), side.mean.times_two_to(0)};
}

// Whether raising the share by its shift changes nothing but its power in the result.
inline bool shift_is_harmless(const Side<Narrow> &side, const Side<Narrow> &other, Need need) {
    if (side.shift.first() == 0) return true;
    const double mean = side.mean.first(), other_size = (1.0 + other.shape + other.mean).first();
    if (side.share.hi.first() * (1 + mean) * other_size > 1e-18) return false;
    // The density sets the shape against mean x other_size, in which x may be a rounded subnormal.
    return need != Need::density || side.shape.first() > 0x1p-1024 * mean * other_size;
}

inline Extreme extreme_point(const ExtremeSides &given, Need need) {
    Extreme result{Extreme::Kind::unsupported, {}, {}};
    ExtremeSide sides[2] = {given.first, given.second};
    for (const auto &side : sides)
        if (side.shape.times_two_to(0) < smallest_shape) return result;

    const bool first_is_larger = sides[0].size_exponent() > sides[1].size_exponent();
    ExtremeSide &larger = sides[first_is_larger ? 0 : 1], &smaller = sides[first_is_larger ? 1 : 0];
    if (const int surplus = larger.size_exponent() - largest_exponent; surplus > 0) {
        // The larger side is as good as constant: the smaller is compared with 2^threshold.
        const int odds = smaller.weight_exponent - larger.weight_exponent;
        const int threshold = larger.size_exponent() + (odds < 0 ? odds : 0);
        if (threshold >= 200 && smaller.size_exponent() <= threshold - 120) {
            result.kind = Extreme::Kind::far_tail;
            const auto upper = Narrow(double(first_is_larger)) == 0.0;
            result.outcome = {{log_far_tail(smaller, larger), 0.0}, 1.0, 1.0, upper};
            return result;
        }
        // It stays constant to 2^-75 when scaled down, as long as it dwarfs both of those.
        constexpr int dwarfed = largest_exponent - 75;
        if (threshold > dwarfed || smaller.size_exponent() > dwarfed) return result;
        larger.shape.exponent -= surplus;
        larger.mean.exponent -= surplus;
        larger.weight_exponent -= surplus;
    }

    const auto first = to_side(sides[0], sides[1]), second = to_side(sides[1], sides[0]);
    if (!shift_is_harmless(first, second, need) || !shift_is_harmless(second, first, need))
        return result;
    Narrow imbalance = make_point(first, second).imbalance;
    const Narrow size = first.shape + first.mean;
    if (all(min(size, second.shape + second.mean) > narrowest_size) &&
        all(abs(imbalance) < 0x1p-48 * second.share.hi * size)) {
        if (!given.balanced) return result; // 32 digits cannot place such a point.
        imbalance = (second.share * first.mean - first.share * second.mean).hi;
    }
    return {Extreme::Kind::point, {first, second, imbalance}, {}};
}

} // namespace noncentral::NONCENTRAL_BUILD
