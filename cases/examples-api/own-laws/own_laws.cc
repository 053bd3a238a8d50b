// `tribodamage run`, with two more laws: a power law of damage, and wear by oxidation.

#include <cmath>
#include <iostream>
#include <stdexcept>

#include <tribodamage.h>

namespace {

constexpr double gas_constant = 8.31446261815324;  // J/(mol K)

/// r = (1 + (σ / knee)^exponent) / unstressed_life: Basquin's law, well above the knee.
tribodamage::Rate power_law(const tribodamage::Constants& constants) {
  const double knee = constants.at("knee");
  const double exponent = constants.at("exponent");
  const double life = constants.at("unstressed_life");
  if (knee <= 0 || exponent <= 0 || life <= 0) {
    throw std::invalid_argument("its constants must be above zero");
  }
  return
      [=](double stress, double /*temperature*/) { return (1 + std::pow(stress / knee, exponent)) / life; };
}

/// An oxide grows faster on a hot surface, and wears off: k = factor · exp(−Q / RT).
tribodamage::WearCoefficient oxidation(const tribodamage::Constants& constants) {
  const double factor = constants.at("factor");
  const double energy = constants.at("activation_energy");
  return [=](const tribodamage::SurfacePoint& at) {
    return factor * std::exp(-energy / (gas_constant * at.temperature));
  };
}

}  // namespace

int main(int argc, char** argv) {
  tribodamage::add_rate_law("power", {{"knee", "Pa"}, {"exponent", ""}, {"unstressed_life", "s"}}, power_law);
  tribodamage::add_wear_law("oxidation", {{"factor", "m^3/(N m)"}, {"activation_energy", "J/mol"}},
                            oxidation);
  try {
    const tribodamage::Results results = tribodamage::run({argv + 1, argv + argc});
    if (const auto life = results.numbers.find("bodies.track.life.b10"); life != results.numbers.end()) {
      std::cout << "One track in ten has failed by cycle " << life->second << ".\n";
    }
  } catch (const tribodamage::Failure& failure) {
    std::cerr << "error: " << failure.what() << '\n';
    return failure.status();
  }
}
