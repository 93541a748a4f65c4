// F = (X1 / dfn) / (X2 / dfd): beta at the odds x / y = dfn f / dfd. Its position is log f.
#pragma once

#include "../methods/extremes.hpp"
#include "../methods/problem.hpp"
#include "family.hpp"

namespace noncentral::NONCENTRAL_BUILD {

template <class V> struct F {
    V f, dfn, dfd, nc1, nc2;

    static constexpr const char *name = "dncf";
    static constexpr double lowest = 0, highest = infinity;

    bool is_valid() const {
        return dfn > 0 && dfd > 0 && is_noncentrality(nc1) && is_noncentrality(nc2);
    }

    Limit limit() const {
        if (f == 0)
            return {0, density_at_end(dfn / 2, nc1, 1 + nc2 / dfd, std::log(nc2) - std::log(dfd))};
        if (f < 0 || f == infinity) return {double(f > 0), no_density};
        if (dfn < infinity || dfd < infinity) return no_limit;
        // At the mass itself, the limit of the cdf as the degrees of freedom grow.
        return f == 1 ? Limit{0.5, infinite_density} : Limit{double(f > 1), no_density};
    }

    NONCENTRAL_INLINE auto is_ordinary() const {
        return (f > 1e-100) & (f < 1e100) & are_ordinary(dfn, dfd, nc1, nc2);
    }

    NONCENTRAL_INLINE Point<V> point() const {
        const auto numerator = exact_product(dfn, f), total = numerator + dfd;
        return make_point<V>({numerator / total, 0.0, 0.5 * dfn, 0.5 * nc1},
                             {DoubleDouble<V>{dfd, 0.0} / total, 0.0, 0.5 * dfd, 0.5 * nc2});
    }

    ExtremeSides sides() const {
        const Unbounded position(f), a(dfn / 2), b(dfd / 2);
        return {{a, Unbounded(nc1 / 2), exact_product<Narrow>(a.mantissa, position.mantissa),
                 position.exponent + a.exponent},
                {b, Unbounded(nc2 / 2), {b.mantissa, 0.0}, b.exponent},
                f == 1 && nc1 + nc2 <= 1e16};
    }

    NONCENTRAL_INLINE V span() const { return f; }
    NONCENTRAL_INLINE V moved(V change) const { return stretched(f, change); }

    NONCENTRAL_INLINE V guess(V z) const {
        return stretched(inside<F>((1.0 + nc1 / dfn) / (1.0 + nc2 / dfd)),
                         LogRatio(0.5 * dfn, 0.5 * nc1, 0.5 * dfd, 0.5 * nc2).quantile(z));
    }

    NONCENTRAL_INLINE auto is_narrow() const { return are_narrow(dfn, dfd, nc1, nc2); }
};

} // namespace noncentral::NONCENTRAL_BUILD
