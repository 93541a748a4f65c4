// A family's entry in the kernel's interface: from the caller's arrays to batches, and back.
#pragma once

#include "../kernel.hpp"
#include "../methods/plan.hpp"
#include "column.hpp"
#include "elements.hpp"
#include "search.hpp"
#include "values.hpp"

#include <algorithm>
#include <cfenv>
#include <cstring>
#include <type_traits>
#include <utility>

namespace noncentral::NONCENTRAL_BUILD {

// Idle lanes overflow and underflow freely. NumPy would turn their flags into warnings.
class QuietFlags {
  public:
    ~QuietFlags() {
        if (const int raised = std::fetestexcept(reported) & ~before_) std::feclearexcept(raised);
    }

  private:
    static constexpr int reported = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW;
    const int before_ = std::fetestexcept(reported);
};

inline void copy(const void *from, std::ptrdiff_t from_stride, void *to, std::ptrdiff_t to_stride,
                 int count) {
    constexpr std::ptrdiff_t packed = sizeof(double);
    if (from_stride == packed && to_stride == packed)
        std::memcpy(to, from, count * packed);
    else
        for (int i = 0; i < count; ++i)
            std::memcpy(static_cast<char *>(to) + i * to_stride,
                        static_cast<const char *>(from) + i * from_stride, packed);
}

template <class Family, class = void> inline constexpr bool has_quantiles = false;
template <class Family>
inline constexpr bool has_quantiles<Family, std::void_t<decltype(&Family::guess)>> = true;

template <template <class> class Family>
bool evaluate(Function function, int unknown, const Arrays &arrays, std::ptrdiff_t total) {
    constexpr int output = Elements<Family>::argument_count;
    const QuietFlags quiet;
    Elements<Family> elements;
    Column values;
    bool answered = true;
    for (std::ptrdiff_t begin = 0; begin < total; begin += batch_size) {
        const int count = total - begin < batch_size ? int(total - begin) : batch_size;
        const auto place = [&](int k) { return arrays.data[k] + begin * arrays.stride[k]; };
        elements.count = count;
        for (int k = 0; k < output; ++k) {
            Column &column = elements.arguments[k == 0 ? unknown : k - (k <= unknown)];
            if (double scalar; arrays.stride[k] == 0)
                copy(place(k), 0, &scalar, 0, 1), std::fill_n(column.value, count, scalar);
            else
                copy(place(k), arrays.stride[k], &column, sizeof(double), count);
        }
        if (function == Function::ppf || function == Function::isf) {
            if constexpr (has_quantiles<Family<Narrow>>)
                answered &= Search<Family>(function, unknown, elements, values).run();
            else
                return false;
        } else {
            elements.solve(is_density(function) ? Need::density : Need::tail);
            const bool complete = read_values(function, elements, values);
            for (int i = 0; i < count && !complete; ++i)
                if (values[i] != values[i])
                    answered &= read_limit(function, elements, {i}, values[i]);
        }
        copy(&values, sizeof(double), place(output), arrays.stride[output], count);
    }
    return answered;
}

template <int> using Double = double;

template <template <class> class Family, int function, int... k> double scalar(Double<k>... given) {
    double cells[] = {given..., 0};
    char *const first = reinterpret_cast<char *>(cells);
    const Arrays arrays{{first + k * sizeof(double)..., first + sizeof...(k) * sizeof(double)}, {}};
    evaluate<Family>(Function(function), 0, arrays, 1);
    return cells[sizeof...(k)];
}

template <template <class> class Family, int... function, int... k>
AnyFunction find_scalar(Function wanted, std::integer_sequence<int, function...>,
                        std::integer_sequence<int, k...>) {
    double (*const all[])(Double<k>...) = {scalar<Family, function, k...>...};
    return reinterpret_cast<AnyFunction>(all[int(wanted)]);
}

template <template <class> class Family> AnyFunction find_scalar(Function wanted) {
    constexpr int function_count = sizeof function_names / sizeof *function_names;
    return find_scalar<Family>(wanted, std::make_integer_sequence<int, function_count>(),
                               std::make_integer_sequence<int, Elements<Family>::argument_count>());
}

template <template <class> class Family> Probe probe(Method method, const double *arguments) {
    const QuietFlags quiet;
    Elements<Family> elements;
    elements.count = 1;
    for (auto &column : elements.arguments) column[0] = *arguments++;
    elements.solve(Need::both, method);
    const auto value = [&](Function function) {
        Column values;
        read_values(function, elements, values);
        return values[0];
    };
    return {method_of(elements.batch.group_of(0)), value(Function::logcdf), value(Function::logsf),
            value(Function::logpdf)};
}

template <template <class> class Family>
inline constexpr FamilyEntry entry{Family<double>::name, Elements<Family>::argument_count,
                                   evaluate<Family>, find_scalar<Family>, probe<Family>};

} // namespace noncentral::NONCENTRAL_BUILD
