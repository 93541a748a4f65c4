// A fixed buffer of problems, taken to their outcomes: plan, sort, compute. It knows no family.
#pragma once

#include "../kernel.hpp"
#include "../methods/plan.hpp"
#include "../methods/problem.hpp"
#include "column.hpp"

#include <initializer_list>

namespace noncentral::NONCENTRAL_BUILD {

class Batch {
  public:
    template <class At, class V> void pose(At at, const Point<V> &p, Method forced) {
        const auto put_side = [&](Side<Column> &to, const Side<V> &side) {
            to.share.hi.put(at, side.share.hi), to.share.lo.put(at, side.share.lo);
            to.shift.put(at, side.shift), to.shape.put(at, side.shape), to.mean.put(at, side.mean);
        };
        put_side(points_.first, p.first), put_side(points_.second, p.second);
        points_.imbalance.put(at, p.imbalance);
        const auto plan = make_plan(p, forced);
        plans_.group.put(at, plan.group), plans_.hint.put(at, plan.hint);
        plans_.exchange.put(at, plan.exchange);
    }

    // For an element that needs no method.
    void settle(Element at, const Outcome<Narrow> &outcome) {
        plans_.group.put(at, double(settled_group));
        put_outcome(at, outcome);
    }

    template <Need need> void solve(int count) {
        int order[batch_size], start[group_count];
        sort(count, order, start);
        for (int method = 0; method < int(Method::automatic); ++method) {
            const int begin = start[first_groups[method]], end = start[first_groups[method + 1]];
            compute<need>(Method(method), order + begin, end - begin);
        }
        auto &[log_scale, tail, density, upper] = outcomes_;
        for (Column *field : {&log_scale.hi, &log_scale.lo, &tail, &density, &upper})
            field->pad(count);
    }

    template <class V> NONCENTRAL_INLINE Outcome<V> outcome(int at) const {
        const auto &[log_scale, tail, density, upper] = outcomes_;
        return {{log_scale.hi.get<V>(at), log_scale.lo.get<V>(at)},
                tail.get<V>(at),
                density.get<V>(at),
                upper.get<V>(at) != 0.0};
    }

    int group_of(int index) const { return int(plans_.group[index]); }

  private:
    Point<Column> points_;
    Plan<Column> plans_;
    Outcome<Column> outcomes_;

    template <class At, class V> NONCENTRAL_INLINE void put_outcome(At at, const Outcome<V> &o) {
        auto &[log_scale, tail, density, upper] = outcomes_;
        log_scale.hi.put(at, o.log_scale.hi), log_scale.lo.put(at, o.log_scale.lo);
        tail.put(at, o.tail), density.put(at, o.density), upper.put(at, o.upper);
    }

    // A counting sort. `start` gets the place of each method's first group.
    void sort(int count, int *order, int *start) const {
        if (count == 1) {
            order[0] = 0;
            for (const int first : first_groups) start[first] = group_of(0) < first;
            return;
        }
        int groups[batch_size], place[batch_size], size[group_count] = {};
        for (int i = 0; i < count; ++i) groups[i] = group_of(i);
        for (int i = 0; i < count; ++i) place[i] = size[groups[i]]++;
        for (int k = 0, total = 0; k < group_count; ++k) start[k] = total, total += size[k];
        for (int i = 0; i < count; ++i) order[start[groups[i]] + place[i]] = i;
    }

    template <Need need> void compute(Method method, const int *members, int size) {
        for_each_vector(size, [&](auto lanes, int at) {
            using V = decltype(lanes);
            int index[V::size];
            for (int lane = 0; lane < V::size; ++lane)
                index[lane] = members[at + lane < size ? at + lane : size - 1];
            const auto get = [&](const Column &column) { return column.get<V>(index); };
            const auto get_side = [&](const Side<Column> &side) -> Side<V> {
                const auto &[share, shift, shape, mean] = side;
                return {{get(share.hi), get(share.lo)}, get(shift), get(shape), get(mean)};
            };
            const Point<V> point{get_side(points_.first), get_side(points_.second),
                                 get(points_.imbalance)};
            put_outcome(index, carry_out<need>(method, point, get(plans_.hint),
                                               get(plans_.exchange) != 0.0));
        });
    }
};

} // namespace noncentral::NONCENTRAL_BUILD
