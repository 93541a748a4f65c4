// Elements in the order of their groups, so that the lanes of a register finish together.
#pragma once

#include "column.hpp"

namespace noncentral::NONCENTRAL_BUILD {

template <int group_count> class Sorted {
  public:
    Sorted(const Column &groups, int count) : count_(count) {
        for (int i = 0; i < count; ++i) groups_[i] = int(groups[i]);
        order_[0] = 0;
        if (count == 1) return;
        int place[batch_size], size[group_count] = {};
        for (int i = 0; i < count; ++i) place[i] = size[groups_[i]]++;
        for (int k = 0, total = 0; k < group_count; ++k) start_[k] = total, total += size[k];
        for (int i = 0; i < count; ++i) order_[start_[groups_[i]] + place[i]] = i;
    }

    // Calls visit(lane type, indices) over the groups from `first` up to `last`.
    template <class Visit> void for_each_vector(int first, int last, Visit visit) const {
        const int *members = order_ + start(first), size = start(last) - start(first);
        NONCENTRAL_BUILD::for_each_vector(size, [&](auto lanes, int at) {
            int index[lanes.size];
            for (int lane = 0; lane < lanes.size; ++lane)
                index[lane] = members[at + lane < size ? at + lane : size - 1];
            visit(lanes, index);
        });
    }

  private:
    int count_, groups_[batch_size], order_[batch_size], start_[group_count];

    int start(int group) const { return count_ == 1 ? groups_[0] < group : start_[group]; }
};

} // namespace noncentral::NONCENTRAL_BUILD
