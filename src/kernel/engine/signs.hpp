// From the outcome for the square of a signed variable to its own, for a family that has `sign()`.
//
// At a positive point, with R the far side and the square's tails called F,
//
//     mean < 0:  sf = R          mean > 0:  sf = sf_F - R,  cdf = cdf_F + R,
//
// and the density goes as sf does. R is at most half of sf_F, so nothing cancels.
#pragma once

#include "../families/family.hpp"
#include "../methods/far_side.hpp"
#include "../methods/problem.hpp"
#include "batch.hpp"
#include "column.hpp"
#include "sorting.hpp"

namespace noncentral::NONCENTRAL_BUILD {

template <Need need, class V>
NONCENTRAL_INLINE Outcome<V> joined(const Outcome<V> &square, const Outcome<V> &far,
                                    Truth<V> alone) {
    const V far_tail = rescaled(far.tail, far.log_scale, square.log_scale);
    const V far_density = rescaled(far.density, far.log_scale, square.log_scale);
    // Rounding in a vast log must not break the bound of one half.
    Outcome<V> sum{square.log_scale,
                   square.tail + select(square.upper, -min(far_tail, 0.5 * square.tail), far_tail),
                   square.density - min(far_density, 0.5 * square.density), square.upper};
    if constexpr (need != Need::density) {
        // Next to 0, R can outweigh cdf_F by more than the range of doubles.
        if (const auto swamped = ~alone & ~square.upper & (far_tail > 0x1p900); any(swamped)) {
            const V density = rescaled(sum.density, sum.log_scale, far.log_scale);
            sum = select(swamped, {far.log_scale, far.tail, density, sum.upper}, sum);
        }
    }
    return select(alone, far, sum);
}

// With a mean of 0, each side has half of sf_F.
template <Need need, class V> NONCENTRAL_INLINE Outcome<V> halved(const Outcome<V> &square) {
    const Outcome<V> half{square.log_scale, 0.5 * square.tail, 0.5 * square.density,
                          Truth<V>::everywhere()};
    if constexpr (need == Need::density) return half;
    const auto log_scale = log_without_headroom<V>(far_headroom_bits);
    return select(square.upper, half,
                  {log_scale, (1.0 - tail_of(square)) * (0.5 * far_headroom),
                   rescaled(half.density, half.log_scale, log_scale), half.upper});
}

// sign_at(lanes, place) gives the elements' Sign. Those on the far side come with a tail of 0.
template <Need need, class SignAt> void restore_signs(Batch &batch, int count, SignAt sign_at) {
    constexpr int classes = 32;
    constexpr double nodes_per_class = 6;
    FarPeak<Column> peaks;
    Column groups;
    for_each_vector(count, [&](auto lanes, int at) {
        using V = decltype(lanes);
        const auto sign = sign_at(lanes, at);
        const auto square = batch.outcome<V>(at);
        const V least = need == Need::tail      ? square.tail
                        : need == Need::density ? square.density
                                                : min(square.tail, square.density);
        const V log_whole = select(sign.is_far, -infinity, square.log_scale.hi + rough_log(least));
        // R and its density are below exp(-d1).
        auto wanted = ~sign.is_central & (least == least) &
                      (square.log_scale.hi > -only_log_matters) &
                      (sign.mean + log_whole < most_far_accuracy);
        V group = double(classes);
        if (any(wanted)) {
            const auto point = batch.point<V>(at);
            const auto peak = plan_far_side<need>(point, log_whole, wanted);
            peaks.v.put(at, peak.v), peaks.accuracy.put(at, peak.accuracy);
            peaks.log_scale.hi.put(at, peak.log_scale.hi), peaks.step.put(at, peak.step);
            peaks.log_scale.lo.put(at, peak.log_scale.lo);
            const V size = far_nodes(point, peak) * (1 / nodes_per_class);
            group = select(wanted & (peak.accuracy > 0.0), size_class(size, classes), group);
        }
        groups.put(at, group);
    });

    const Sorted<classes + 1> sorted(groups, count);
    sorted.for_each_vector(0, classes, [&](auto lanes, const int *at) {
        using V = decltype(lanes);
        const auto get = [&](const Column &column) { return column.get<V>(at); };
        const auto sign = sign_at(lanes, at);
        const auto point = batch.point<V>(at);
        const FarPeak<V> peak{get(peaks.v),
                              {get(peaks.log_scale.hi), get(peaks.log_scale.lo)},
                              get(peaks.accuracy),
                              get(peaks.step)};
        const V lifted_shape = select(sign.df < 1.0, sign.df * (0.5 * far_headroom),
                                      point.second.shape * far_headroom);
        const auto far = by_far_side<need>(point, peak, lifted_shape);
        batch.put_outcome(at, joined<need>(batch.outcome<V>(at), far, sign.is_far));
    });

    batch.pad(count);
    for_each_vector(count, [&](auto lanes, int at) {
        using V = decltype(lanes);
        const auto sign = sign_at(lanes, at);
        auto outcome = batch.outcome<V>(at);
        if (any(sign.is_central)) outcome = select(sign.is_central, halved<need>(outcome), outcome);
        outcome.density *= sign.slope;
        outcome.upper = outcome.upper ^ sign.is_negative;
        batch.put_outcome(at, outcome);
    });
}

} // namespace noncentral::NONCENTRAL_BUILD
