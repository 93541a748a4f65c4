// Quantiles: Newton's method for G = log(cdf / sf) as a function of the family's position.
//
// G is nearly linear in both tails, and is formed from the smaller one. Every step stays inside a
// bracket. Bisection halves the doubles in it, so the number of steps is bounded.
#pragma once

#include "../families/family.hpp"
#include "../kernel.hpp"
#include "../simd/elementary.hpp"
#include "column.hpp"
#include "elements.hpp"
#include "values.hpp"

namespace noncentral::NONCENTRAL_BUILD {

// After this many steps every other one is a bisection, of which 64 always suffice.
inline constexpr int free_steps = 16, most_quantile_steps = free_steps + 2 * 66;

// The size of the normal quantile of a tail, to 4.5e-4: Abramowitz and Stegun, 26.2.23.
template <class V> NONCENTRAL_INLINE V normal_score(V log_tail) {
    constexpr double above[] = {2.515517, 0.802853, 0.010328};
    constexpr double below[] = {1, 1.432788, 0.189269, 0.001308};
    const V t = sqrt(-2.0 * log_tail);
    return t - polynomial(above, t) / polynomial(below, t);
}

// Far from the root G grows like a square or an exponential, where Newton's steps fall short.
template <class V> NONCENTRAL_INLINE V lengthened(V change, V logit, V target) {
    const V ratio = abs(logit) / (abs(target) + 4.0), length = abs(change);
    const auto far = (ratio > 2.0) & (length < 2.5);
    if (!any(far)) return change;
    const V factor = select(length < 0.5, 2.0 / (1.0 + sqrt(1.0 / ratio)), max(log(ratio), 1.0));
    return select(far, change * factor, change);
}

template <template <class> class Family> class Search {
  public:
    // The elements' first argument is the probability. They are used up.
    Search(Function function, Elements<Family> &elements, Column &values)
        : elements_(elements), point_(elements.arguments[0]), values_(values) {
        for (int i = 0; i < elements.count; ++i) origin_[i] = i;
        for (auto &column : elements.arguments) column.pad(elements.count);
        for_each_vector(elements.count,
                        [&](auto lanes, int at) { start<decltype(lanes)>(function, at); });
    }

    void run() {
        for (int step = 0; retire(step == most_quantile_steps); ++step) {
            elements_.solve(Need::both);
            const int count = elements_.count;
            target_.pad(count), low_.pad(count), high_.pad(count);
            const bool bisect = step >= free_steps && step % 2 == 0;
            for_each_vector(count,
                            [&](auto lanes, int at) { advance<decltype(lanes)>(bisect, at); });
        }
    }

  private:
    Elements<Family> &elements_;
    Column &point_, &values_;
    // The root is strictly between low and high, which start at the ends of the support.
    Column target_, low_, high_, done_;
    int origin_[batch_size];

    template <class V> void start(Function function, int at) {
        const auto family = elements_.template given<V>(at);
        const V p = point_.get<V>(at);
        const V tail = min(p, 1.0 - p), log_tail = log(tail), logit = log_tail - log1p(-tail);
        const auto upper = function == Function::ppf ? p > 0.5 : p <= 0.5;
        const V score = normal_score(log_tail), guess = family.guess(select(upper, score, -score));
        const auto interior = tail > 0.0, narrow = family.is_narrow();
        const V first = inside<Family<V>>(max(guess, family.lowest));
        point_.put(at, select(interior, select(narrow, guess, first), not_a_number));
        done_.put(at, narrow | ~interior);
        target_.put(at, select(upper, -logit, logit));
        low_.put(at, V(family.lowest)), high_.put(at, V(family.highest));
    }

    template <class V> void advance(bool bisect, int at) {
        const auto outcome = elements_.batch.template outcome<V>(at);
        const V point = point_.get<V>(at), target = target_.get<V>(at), tail = tail_of(outcome);
        const V tail_logit = log_of(split(outcome.tail), outcome.log_scale) - log1p(-tail);
        const V logit = select(outcome.upper, -tail_logit, tail_logit), miss = target - logit;
        const V change = miss * (1.0 - tail) * (outcome.tail / outcome.density);
        const V newton = elements_.template given<V>(at).moved(lengthened(change, logit, target));

        const V low = select(miss > 0.0, point, low_.get<V>(at));
        const V high = select(miss > 0.0, high_.get<V>(at), point);
        const V middle = low.with_bits(high, [](auto a, auto b) { return (a + b) >> 1; });
        // A step past an end of the doubles tries that end.
        const V next = inside<Family<V>>(newton);
        const auto usable = (next > low) & (next < high) & (V(double(bisect)) == 0.0);

        // After this step the miss is about miss^2, or miss change where the density bends.
        const auto converged = abs(miss) * mul_add(abs(change), 8.0, abs(miss)) < 2e-14;
        const auto adjacent = middle == low, failed = miss != miss;
        const auto done = converged | (newton == point) | adjacent | failed;
        const V answer = select(failed, not_a_number, min(max(newton, low), high));
        point_.put(at, select(done, answer, select(usable, next, middle)));
        done_.put(at, done), low_.put(at, low), high_.put(at, high);
    }

    // Hands over the finished elements and closes the gaps. False once none is left.
    bool retire(bool out_of_steps) {
        int kept = 0;
        for (int i = 0; i < elements_.count; ++i) {
            const bool done = done_[i] != 0;
            values_[origin_[i]] = done ? point_[i] : not_a_number;
            for (auto &column : elements_.arguments) column[kept] = column[i];
            target_[kept] = target_[i], low_[kept] = low_[i], high_[kept] = high_[i];
            origin_[kept] = origin_[i];
            kept += !done;
        }
        elements_.count = kept;
        return kept > 0 && !out_of_steps;
    }
};

} // namespace noncentral::NONCENTRAL_BUILD
