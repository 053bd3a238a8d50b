#include "postproc/reliability/renewal.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include <boost/math/quadrature/gauss.hpp>
#include <fmt/core.h>
#include <unsupported/Eigen/FFT>

#include "materials/base/failure.h"

namespace tribodamage::postproc {
namespace {

using materials::Life;
using materials::LifeFamily;
using Complex = std::complex<double>;

constexpr double max_lives = 10'000;
constexpr std::size_t max_failures = 1'000'000;
constexpr std::size_t max_cells = 1U << 19U;
constexpr double negligible = 1e-14;

[[noreturn]] void refuse_horizon() {
  throw BadInput("",
                 "the time holds too many lives to count their failures; shorten it, or use [spares] with "
                 "the long-run rate, 1 / (restoration coefficient × mean life)");
}

/// Where the sum of k lives has a closed form.
FailureCount summed(const std::function<Life(double)>& sum_of, double time) {
  FailureCount count;
  for (double last = 1; last > negligible * (count.at_least.empty() ? 0 : count.at_least.front());) {
    if (count.at_least.size() == max_failures) {
      refuse_horizon();
    }
    const Life sum = sum_of(static_cast<double>(count.at_least.size() + 1));
    last = std::min(last, sum.failed(time));
    count.at_least.push_back(last);
    count.flow += sum.density(time);
  }
  return count;
}

/// A life's probability, shared between the nodes 0, step, … on both sides so that its mean is kept.
std::vector<double> on_lattice(const Life& life, double step, std::size_t cells) {
  using Rule = boost::math::quadrature::gauss<double, 7>;
  const auto failed = [&](double x) { return life.failed(x * step); };
  std::vector<double> masses(cells + 1);
  for (int halving = 0; halving < 50; ++halving) {  // the density may be infinite at 0
    masses[0] += Rule::integrate(failed, std::ldexp(0.5, -halving), std::ldexp(1.0, -halving));
  }
  double below = masses[0];
  for (std::size_t j = 1; j <= cells && below < 1; ++j) {
    const double mean = Rule::integrate(failed, static_cast<double>(j), j + 1.0);
    masses[j] = mean - std::exchange(below, mean);
  }
  return masses;
}

/// Sums of lives on a lattice, as powers of their transform. The error is of the order of step².
FailureCount convolved(const Renewal& renewal, double time, std::size_t cells) {
  const double step = time / cells;
  const double first_scale = renewal.first_life_is_new ? 1 : renewal.restoration;
  // The circle is four times the time. Damping leaves 10⁻¹² of what wraps round it.
  const std::size_t size = 4 * cells;
  const double decay = std::log(1e12) / size;
  Eigen::FFT<double> fft(Eigen::FFT<double>::impl_type(), Eigen::FFT<double>::HalfSpectrum);
  const auto transform = [&](std::vector<double> values, double growth) {
    for (std::size_t j = 0; j < values.size(); ++j) {
      values[j] *= std::exp(growth * j);
    }
    values.resize(size);
    std::vector<Complex> spectrum;
    fft.fwd(spectrum, values);
    return spectrum;
  };
  std::vector<double> weights(cells + 1, 1.0);
  weights.back() = 0.5;
  const auto up_to_time = transform(weights, decay);
  const auto later = transform(on_lattice(renewal.life, step / renewal.restoration, cells), -decay);
  const auto first = first_scale == renewal.restoration
                         ? later
                         : transform(on_lattice(renewal.life, step / first_scale, cells), -decay);

  const double first_failed = renewal.life.failed(time / first_scale);
  FailureCount count{.at_least = {first_failed}};
  double last_mass = 0;  // at the time itself, over all the sums
  for (std::size_t m = 0; m < later.size(); ++m) {
    const double share = (m == 0 || m + 1 == later.size() ? 1.0 : 2.0) / size;
    const Complex at_time = std::polar(std::exp(decay * cells), std::numbers::pi / 2 * (m % 4));
    std::size_t k = 1;
    for (Complex sum = first[m] * later[m]; std::norm(sum) > 1e-34 * first_failed * first_failed + 1e-290;
         sum *= later[m], ++k) {
      if (k == max_failures) {
        refuse_horizon();
      }
      count.at_least.resize(std::max(count.at_least.size(), k + 1));
      count.at_least[k] += share * (sum * std::conj(up_to_time[m])).real();
      last_mass += share * (sum * at_time).real();
    }
  }
  count.flow = (renewal.life.density(time / first_scale) / first_scale) + (last_mass / step);
  return count;
}

/// Richardson's extrapolation from two lattices, one twice as fine.
FailureCount extrapolated(FailureCount coarse, FailureCount fine) {
  coarse.at_least.resize(fine.at_least.size());
  for (std::size_t k = 1; k < fine.at_least.size(); ++k) {
    const double value = fine.at_least[k] + ((fine.at_least[k] - coarse.at_least[k]) / 3);
    fine.at_least[k] = std::clamp(value, 0.0, fine.at_least[k - 1]);
  }
  fine.flow = std::max(fine.flow + ((fine.flow - coarse.flow) / 3), 0.0);
  return fine;
}

FailureCount refined(const Renewal& renewal, double time) {
  const Life& life = renewal.life;
  const double width = renewal.restoration * std::min(life.deviation, life.mean);
  if (time / width > max_cells / 8.0) {
    refuse_horizon();
  }
  std::size_t cells = std::bit_ceil(static_cast<std::size_t>(std::max(256.0, 2 * time / width)));
  FailureCount coarse = convolved(renewal, time, cells);
  FailureCount previous;
  while ((cells *= 2) <= max_cells) {
    const FailureCount fine = convolved(renewal, time, cells);
    FailureCount best = extrapolated(std::exchange(coarse, fine), fine);
    previous.at_least.resize(best.at_least.size());
    double change = 0;
    for (std::size_t k = 0; k < best.at_least.size(); ++k) {
      change = std::max(change, std::abs(best.at_least[k] - previous.at_least[k]));
    }
    if (change <= 1e-6 * best.at_least.front() &&
        std::abs(best.flow - previous.flow) <= 1e-4 * std::max(best.flow, best.mean() / time)) {
      return best;
    }
    previous = best;
  }
  throw NoConvergence("the sums of the lives do not settle on the finest lattice; shorten the time");
}

Demand sum_of(const Demand& one, const Demand& other) {
  std::vector<double> left = one.probabilities;
  std::vector<double> right = other.probabilities;
  std::vector<double> sum(left.size() + right.size() - 1);
  double floor = 1e-30;  // low enough for what a large fleet multiplies
  if (left.size() * right.size() < 10'000'000) {
    for (std::size_t i = 0; i < left.size(); ++i) {
      for (std::size_t j = 0; j < right.size(); ++j) {
        sum[i + j] += left[i] * right[j];
      }
    }
  } else {
    left.resize(std::bit_ceil(sum.size()));
    right.resize(left.size());
    Eigen::FFT<double> fft;
    std::vector<Complex> product;
    std::vector<Complex> factor;
    fft.fwd(product, left);
    fft.fwd(factor, right);
    std::ranges::transform(product, factor, product.begin(), std::multiplies{});
    fft.inv(sum, product);
    floor = negligible * std::ranges::max(sum);  // the transform's rounding
  }
  const auto matters = [&](double probability) { return probability > floor; };
  const auto first = std::ranges::find_if(sum, matters);
  Demand demand{.least = one.least + other.least + (first - sum.begin()),
                .probabilities = {first, std::find_if(sum.rbegin(), sum.rend(), matters).base()}};
  const double total = std::accumulate(sum.begin(), sum.end(), 0.0);
  for (double& probability : demand.probabilities) {
    probability /= total;
  }
  return demand;
}

}  // namespace

double FailureCount::mean() const {
  return std::accumulate(at_least.begin(), at_least.end(), 0.0);
}

FailureCount failures_by(const Renewal& renewal, double time) {
  const Life& life = renewal.life;
  const double later = renewal.restoration * life.mean;
  const double first = renewal.first_life_is_new ? life.mean : later;
  if (time > max_lives * later) {
    refuse_horizon();
  }
  if (life.family == LifeFamily::normal) {
    return summed(
        [&](double k) {
          return materials::normal_life(first + ((k - 1) * later), life.deviation * std::sqrt(k));
        },
        time);
  }
  if (first == later && (life.family == LifeFamily::gamma || life.family == LifeFamily::exponential)) {
    const double shape = std::pow(life.mean / life.deviation, 2);
    return summed([&](double k) { return materials::gamma_life(k * shape, later / shape); }, time);
  }
  if (life.failed(time * life.mean / first) == 0) {
    return {.at_least = {0}, .flow = life.density(time * life.mean / first) * life.mean / first};
  }
  return refined(renewal, time);
}

double Demand::covered_by(std::int64_t stock) const {
  const auto count = std::clamp<std::int64_t>(stock - least + 1, 0, std::ssize(probabilities));
  return std::clamp(std::accumulate(probabilities.begin(), probabilities.begin() + count, 0.0), 0.0, 1.0);
}

std::int64_t Demand::stock_for(double confidence) const {
  std::int64_t stock = least;
  double covered = 0;
  for (const double probability : probabilities) {
    covered += probability;
    if (covered >= confidence) {
      break;
    }
    ++stock;
  }
  return stock;
}

Demand fleet_demand(const FailureCount& one, int fleet) {
  Demand power{.probabilities = {1}};
  for (const double at_least : one.at_least) {
    power.probabilities.back() -= at_least;
    power.probabilities.push_back(at_least);
  }
  Demand total{.probabilities = {1}};
  for (; fleet > 0; fleet /= 2) {
    total = fleet % 2 == 1 ? sum_of(total, power) : total;
    power = fleet > 1 ? sum_of(power, power) : power;
  }
  return total;
}

Demand poisson_demand(double mean) {
  // From far below the mean upwards, by P(k) / P(k − 1) = mean / k.
  const double reach = (9 * std::sqrt(mean)) + 30;
  Demand demand{.least = static_cast<std::int64_t>(std::max(mean - reach, 0.0)), .probabilities = {1}};
  for (std::int64_t k = demand.least + 1; k < mean + reach; ++k) {
    demand.probabilities.push_back(demand.probabilities.back() * mean / k);
  }
  return sum_of(demand, {.probabilities = {1}});  // which scales it to a sum of 1
}

}  // namespace tribodamage::postproc
