#pragma once

#include <boost/math/policies/policy.hpp>

namespace tribodamage::materials {

/// For Boost.Math: work in double, which is several times quicker than its default, and let an overflow be
/// infinite.
using MathPolicy =
    boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                  boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

}  // namespace tribodamage::materials
