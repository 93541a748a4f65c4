// One build of the kernel. Compiled once for each instruction set, with NONCENTRAL_BUILD naming it.
#include "engine/evaluate.hpp"
#include "families/beta.hpp"
#include "families/chi_square.hpp"
#include "families/f.hpp"
#include "families/marcum.hpp"
#include "families/t.hpp"
#include "kernel.hpp"

#define NONCENTRAL_QUOTE(name) #name
#define NONCENTRAL_NAME(name) NONCENTRAL_QUOTE(name)

namespace noncentral::NONCENTRAL_BUILD {

constexpr FamilyEntry families[] = {entry<Beta>, entry<F>, entry<T>, entry<ChiSquare>,
                                    entry<Marcum>};

const Build build{NONCENTRAL_NAME(NONCENTRAL_BUILD), families, sizeof families / sizeof *families};

} // namespace noncentral::NONCENTRAL_BUILD
