// The terms as seen from the saddle point c, largest first.
//
// With s = c + z, u = w / (1 - w c), and each b tilted to b / (1 - w c), the log of the
// integrand is its value at c, the `height`, plus
//
//     h(z) = sum(-a log(1 - u z) + b u z / (1 - u z)) + (sigma^2 c - x) z + sigma^2 z^2 / 2.
//
// A tail's pole is one more term, with u = -1 / c and a = 1. It is kept as two with a = 1/2, to be
// multiplied with those of one degree of freedom.
#pragma once

#include "numbers.hpp"
#include "problem.hpp"

#include <vector>

namespace noncentral::NONCENTRAL_BUILD::quadratic {

// Sums of these two cancel, so they need a double-double.
struct PreciseRow {
    Row hi, lo;

    void put(int at, DoubleDouble<Wide> value) {
        hi.put(at, value.hi);
        lo.put(at, value.lo);
    }
};

struct TermRows {
    Row u, a;
    PreciseRow b, pull; // A term's pull is its slope at z = 0: (a + b) u.

    std::array<Row *, 6> all() { return {&u, &a, &b.hi, &b.lo, &pull.hi, &pull.lo}; }
};

class Terms : public TermRows {
  public:
    int count = 0;
    Row octave; // of u
    Precise c{}, height{};

    void tilt(const Problem &problem, double y) {
        count = problem.law.count;
        for (Row *row : unsorted_.all()) row->reserve(count + Wide::size);
        const Precise stretch = exact_product<Narrow>(problem.top, y) + Narrow(1.0);
        c = precise(y) / stretch;
        const Precise normal = c * Narrow(problem.sigma);
        height = tilt_each(problem, y) + normal * normal * Narrow(0.5) - c * Narrow(problem.x) -
                 times_ln2(problem.octaves_removed);
        if (problem.has_pole()) add_pole();
    }

    // By octave, in linear time.
    void sort() {
        for (Row *row : unsorted_.all()) row->pad(count);
        find_octaves(unsorted_.u);
        const auto octaves = std::minmax_element(&octave[0], &octave[count]);
        const int top = int(*octaves.second);
        starts_.assign(top - int(*octaves.first) + 2, 0);
        for (int i = 0; i < count; ++i) ++starts_[top - int(octave[i]) + 1];
        for (std::size_t k = 1; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
        order_.assign(count + Wide::size, count);
        for (int i = 0; i < count; ++i) order_[starts_[top - int(octave[i])]++] = i;

        const auto from = unsorted_.all(), to = all();
        for (std::size_t k = 0; k < to.size(); ++k) {
            to[k]->reserve(count);
            for (int at = 0; at < count; at += Wide::size)
                to[k]->put(at, from[k]->gather(&order_[at]));
        }
        for (Row *row : to) row->pad(count);
        find_octaves(u);
    }

  private:
    TermRows unsorted_;
    std::vector<int> starts_, order_;

    // Returns the terms' share of K(c).
    Precise tilt_each(const Problem &problem, double y) {
        const Wide one = 1.0, top = problem.top;
        const auto stretch = exact_product(top, Wide(y)) + one;
        Sum<Wide> cumulant;
        for (int at = 0; at < count; at += Wide::size) {
            const Wide w = problem.w.get(at), shape = problem.law.shape.get(at);
            const Wide half_nc = problem.law.half_nc.get(at);
            const auto gap = exact_sum(top, -w) * Wide(y) + one, factor = stretch / gap;
            const auto tilted_w = factor * w, tilted_b = factor * half_nc;
            cumulant.add(precise_log_ratio(stretch, gap, Wide(0.0)) * shape);
            cumulant.add(tilted_b + -half_nc);
            unsorted_.u.put(at, tilted_w.hi + tilted_w.lo);
            unsorted_.a.put(at, shape);
            unsorted_.b.put(at, ordered_sum(tilted_b.hi, tilted_b.lo));
            unsorted_.pull.put(at, (tilted_b + shape) * tilted_w);
        }
        return total(cumulant);
    }

    void add_pole() {
        // Each value goes to all the lanes of a `Wide`, of which the two halves take the first two.
        static_assert(Wide::size >= 2);
        const Precise pole = precise(-1) / c;
        unsorted_.u.put(count, pole.hi.first());
        unsorted_.a.put(count, 0.5);
        unsorted_.b.put(count, {0.0, 0.0});
        unsorted_.pull.put(count, {0.5 * pole.hi.first(), 0.5 * pole.lo.first()});
        count += 2;
    }

    void find_octaves(const Row &of) {
        octave.reserve(count);
        for (int at = 0; at <= count; at += Wide::size)
            octave.put(at, split_normal(abs(of.get(at))).exponent);
    }
};

} // namespace noncentral::NONCENTRAL_BUILD::quadratic
