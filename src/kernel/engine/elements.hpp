// A batch of one family's arguments, and the way from them to the methods' outcomes.
#pragma once

#include "../kernel.hpp"
#include "../methods/extremes.hpp"
#include "../methods/problem.hpp"
#include "batch.hpp"
#include "column.hpp"

#include <utility>

namespace noncentral::NONCENTRAL_BUILD {

template <template <class> class Family> class Elements {
  public:
    static constexpr int argument_count = sizeof(Family<double>) / sizeof(double);
    static_assert(argument_count <= most_arguments);

    int count;
    Column arguments[argument_count];
    Batch batch;

    template <class V, class At> NONCENTRAL_INLINE Family<V> given(At at) const {
        return given<V>(at, std::make_integer_sequence<int, argument_count>());
    }

    bool is_valid(Element at) const {
        for (const auto &column : arguments)
            if (column[at.index] != column[at.index]) return false;
        return given<double>(at).is_valid();
    }

    // Finds every element's outcome. That of an invalid, limiting or unsupported one is NaN.
    void solve(Need need, Method forced = Method::automatic) {
        for (auto &column : arguments) column.pad(count);
        for_each_vector(count,
                        [&](auto lanes, int at) { pose<decltype(lanes)>(need, forced, at); });
        if (need == Need::tail) return batch.solve<Need::tail>(count);
        if (need == Need::density) return batch.solve<Need::density>(count);
        batch.solve<Need::both>(count);
    }

  private:
    template <class V, class At, int... k>
    NONCENTRAL_INLINE Family<V> given(At at, std::integer_sequence<int, k...>) const {
        return {arguments[k].template get<V>(at)...};
    }

    template <class V> void pose(Need need, Method forced, int at) {
        const auto family = given<V>(at);
        const auto ordinary = family.is_ordinary();
        if (any(ordinary)) batch.pose(at, family.point(), forced);
        if (all(ordinary)) return;
        double flags[V::size];
        indicator(ordinary).store(flags);
        for (int lane = 0; lane < V::size && at + lane < count; ++lane)
            if (flags[lane] == 0) pose_extreme(need, forced, {at + lane});
    }

    void pose_extreme(Need need, Method forced, Element at) {
        const auto family = given<double>(at);
        if (is_valid(at) && !family.limit().applies()) {
            const auto extreme = extreme_point(family.sides(), need);
            if (extreme.kind == Extreme::Kind::point) return batch.pose(at, extreme.point, forced);
            if (extreme.kind == Extreme::Kind::far_tail) return batch.settle(at, extreme.outcome);
        }
        batch.settle(at, {{0.0, 0.0}, not_a_number, not_a_number, {}});
    }
};

} // namespace noncentral::NONCENTRAL_BUILD
