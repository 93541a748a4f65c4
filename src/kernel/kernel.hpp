// What the kernel offers to its callers. build.cpp defines it once for each instruction set.
#pragma once

#include <cstddef>

namespace noncentral {

enum class Function { cdf, sf, logcdf, logsf, pdf, logpdf, ppf, isf };
inline constexpr const char *function_names[] = {"cdf", "sf",     "logcdf", "logsf",
                                                 "pdf", "logpdf", "ppf",    "isf"};
enum class Method { recurrence, gamma, line, parabola, automatic };
inline constexpr const char *method_names[] = {"recurrence", "gamma", "line", "parabola",
                                               "automatic"};

inline constexpr int most_arguments = 5, statistic_count = 4;
inline constexpr int most_operands = most_arguments - 1 + statistic_count;

// The inputs and then the outputs, as arrays of doubles with strides in bytes.
struct Arrays {
    char *data[most_operands];
    std::ptrdiff_t stride[most_operands];
};

// One point by one method, so that tests can run both sides of a seam.
struct Probe {
    Method method;
    double logcdf, logsf, logpdf;
};

using AnyFunction = void (*)();

struct FamilyEntry {
    const char *name;
    int argument_count;
    // A quantile function solves for the argument at the place `unknown`, which is 0 for the point.
    // The arrays then hold the probability, and the other arguments in order.
    // False if a valid input had to be given NaN.
    bool (*evaluate)(Function, int unknown, const Arrays &, std::ptrdiff_t count);
    // From the arguments after the point: mean, variance, skewness and excess kurtosis. One that
    // does not exist may be anything. Any other is right to 1e-14, or else NaN.
    // Null for a family that is no distribution.
    void (*statistics)(const Arrays &, std::ptrdiff_t count);
    // A C function of `argument_count` doubles.
    AnyFunction (*scalar)(Function);
    Probe (*probe)(Method, const double *arguments);
};

// An array of doubles over the elements, and perhaps over their terms, with strides in bytes.
struct Strided {
    char *data;
    std::ptrdiff_t element_stride, term_stride;
};

// Weighted sums of chi-squares. For a quantile, the point is the probability.
struct WeightedSums {
    Strided point, weights, df, nc, sigma, result;
    int terms;
};

struct Build {
    const char *name;
    const FamilyEntry *families;
    int family_count;
    // False if a valid input had to be given NaN. May throw std::bad_alloc.
    bool (*weighted_sums)(Function, const WeightedSums &, std::ptrdiff_t count);
};

namespace baseline {
extern const Build build;
}

namespace avx2 {
extern const Build build;
}

namespace avx512 {
extern const Build build;
}

} // namespace noncentral
