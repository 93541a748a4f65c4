// Modest parameters: J rows and L columns of the double series in J + L steps, with no subtraction.
//
// With Poisson weights w_j and v_l, let r_j = sum_l v_l I_x(a + j, b + l) and t_j = r_j - r_(j+1).
// For z = d2 y, and W_j = w_0 + ... + w_j,
//
//     u_(j+1) = x (u_j + z t_j)
//     t_(j+1) = (x (a + b + j) t_j + u_(j+1)) / (a + j + 1)
//     cdf     = sum_(j < J) W_j t_j + W_J r_J            (the rows up to J)
//     x y pdf = sum_(j <= J) w_j (a + j) t_j
//
// t_0 and u_0 are Kummer functions. One loop over l sums both, and r_J too. Everything is in units
// of exp(-d1 - d2) binomial_term(), which may underflow where the sums do not.
#pragma once

#include "../simd/elementary.hpp"
#include "gamma.hpp"
#include "incomplete_beta.hpp"
#include "problem.hpp"

namespace noncentral::NONCENTRAL_BUILD {

// Lifts the sums, which can be as small as a shape, clear of the subnormals.
inline constexpr double recurrence_headroom_bits = 200, recurrence_headroom = 0x1p200;
// The loops look at their lanes once in this many steps.
inline constexpr int stride = 4;
inline constexpr int most_steps = 512;

// Loading k and 1 / k leaves the arithmetic units free.
struct Counts {
    double value[most_steps + stride + 1], inverse[most_steps + stride + 1];
    constexpr Counts() : value(), inverse() {
        for (int k = 1; k <= most_steps + stride; ++k) value[k] = k, inverse[k] = 1.0 / k;
    }
};
inline constexpr Counts counts;

// J, for terms that fall off at least as fast as Poisson weights of this mean: those after it add
// less than 2e-16 of the sum. A multiple of the stride, and at least 12.
template <class V> NONCENTRAL_INLINE V rows_for(V mean) {
    // A normal tail is that small after 8.2 deviations; the rest covers the Poisson's skew.
    constexpr double deviations = 8.4, for_skew = 8.1;
    const V enough = mul_add(sqrt(mean), deviations, mean + for_skew);
    return stride * nearest_integer(mul_add(enough, 1.0 / stride, 0.5));
}

template <class V> struct ColumnSums {
    V t, u;
    // sum_l v_l (I_x(a + J, b + l) - I_x(a + J, b)), in units of the first step in l.
    V last_row;
};

// Each series is log-concave in l, so a term below 2^-53 of the sum is far past the peak and bounds
// the remainder. The Poisson weight alone would stop too early in the lower tail.
template <Need need, class V>
NONCENTRAL_INLINE ColumnSums<V> sum_columns(V y, V a, V b, V d2, V rows) {
    const V z = d2 * y, c = a + b, inverse_c = 1.0 / c;
    const V c_less_one = c - 1.0, last_c = c + (rows - 1.0);
    const V first_term = d2 * recurrence_headroom * y;
    V term = first_term, t = mul_add(b * recurrence_headroom, inverse_c, term), u = 0.0;
    V step = 1.0, row_term = d2, row = d2;
    ColumnSums<V> kept{t, u, row};
    auto active = d2 > 0.0;
    for (int l = 1; any(active);) {
        if (l > most_steps) {
            kept.t = select(active, not_a_number, kept.t);
            break;
        }
        for (int repeat = 0; repeat < stride; ++repeat, ++l) {
            const V z_over_b = z / (b + counts.value[l]);
            const V u_term = term * z_over_b;
            u += u_term;
            term = u_term * mul_add(c_less_one, counts.inverse[l + 1], 1.0);
            t += term;
            if constexpr (need != Need::density) {
                step *= z_over_b * mul_add(last_c, counts.inverse[l], 1.0);
                row_term = (row_term + step) * (d2 * counts.inverse[l + 1]);
                row += row_term;
            }
        }
        kept = {select(active, t, kept.t), select(active, u, kept.u),
                select(active, row, kept.last_row)};
        auto going = term > 0x1p-53 * t;
        if constexpr (need != Need::density) going = going | (row_term > 0x1p-53 * row);
        active = active & going;
    }
    kept.u = mul_add(first_term, a * inverse_c, a * kept.u);
    return kept;
}

template <class V> struct Sums {
    V tail, density;
};

template <Need need, class V> Sums<V> sum_lower_tail(const Point<V> &p, V rows) {
    const V x = p.first.unshifted(p.first.share.hi), y = p.second.unshifted(p.second.share.hi);
    const V a = p.first.shape, b = p.second.shape, c = a + b, d2 = p.second.mean;
    const auto columns = sum_columns<need>(y, a, b, d2, rows);

    // Far below the centre d1 may be vast and x tiny: move a power of two a step from w_j to t_j.
    const V moved = split_normal(max(p.first.mean * (1.0 / 64), 1.0)).exponent;
    const V down = power_of_two(-moved), d1 = p.first.mean * down;
    const V step_x = x * power_of_two(moved), step_xz = step_x * (d2 * y);

    V t = columns.t, u = columns.u, weight = 1.0, cumulative = 1.0;
    V central = 1.0 / c; // t_j as it would be for d2 = 0, over b
    V tail = 0.0, density = a * t, last_weight = 0.0;
    Sums<V> kept{0.0, 0.0};
    for (int j = 0; any(rows > counts.value[j]);) {
        for (int repeat = 0; repeat < stride; ++repeat, ++j) {
            const V inverse = 1.0 / (a + counts.value[j + 1]);
            const V growth = step_x * (c + counts.value[j]);
            weight *= d1 * counts.inverse[j + 1];
            if constexpr (need != Need::density) {
                tail = mul_add(cumulative, t, tail);
                cumulative = mul_add(cumulative, down, weight);
                central *= growth * inverse;
            }
            u = mul_add(step_xz, t, step_x * u);
            const V raised = mul_add(growth, t, u);
            t = raised * inverse;
            if constexpr (need != Need::tail) density = mul_add(weight, raised, density);
        }
        const auto last = rows == counts.value[j];
        kept = {select(last, tail, kept.tail), select(last, density, kept.density)};
        last_weight = select(last, cumulative * central, last_weight);
    }
    if constexpr (need != Need::density) {
        const V last_a = a + rows, unit = last_weight * (last_a * recurrence_headroom);
        const V beta_unit = unit * exp(d2);
        kept.tail = mul_add(unit, columns.last_row, kept.tail);
        const V slack = 0x1p-53 * kept.tail / beta_unit;
        kept.tail += beta_unit * incomplete_beta_ratio(x, y, last_a, p.second, slack,
                                                       Truth<V>::everywhere(), 1);
    }
    return kept;
}

// For a point below the centre. `rows` is rows_for() the mean of j among the terms.
template <Need need, class V> Outcome<V> by_recurrence(const Point<V> &p, V rows) {
    const auto unit = binomial_term(p.first, p.second);
    const auto sums = sum_lower_tail<need>(p, rows);
    Outcome<V> outcome{unit.exponent - (p.first.precise_mean() + p.second.precise_mean()) +
                           log_without_headroom<V>(recurrence_headroom_bits),
                       unit.factor * sums.tail,
                       unit.factor * sums.density,
                       {}};
    // Only a tiny first side can put nearly all the mass below the centre.
    const auto skewed = p.first.shape + p.first.mean < 0.5;
    if (need == Need::density || !any(skewed)) return outcome;
    outcome.upper = skewed & (tail_of(outcome) > 0.75);
    if (any(outcome.upper)) {
        rows = select(outcome.upper, rows_for(p.second.mean), rows);
        const V other = sum_lower_tail<Need::tail>(exchanged(p, outcome.upper), rows).tail;
        outcome.tail = select(outcome.upper, unit.factor * other, outcome.tail);
    }
    return outcome;
}

} // namespace noncentral::NONCENTRAL_BUILD
