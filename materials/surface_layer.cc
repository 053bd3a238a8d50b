#include "materials/surface_layer.h"

#include <algorithm>
#include <cmath>

#include "materials/step_count.h"

namespace tribodamage::materials {
namespace {

/// `flow_integral` is ∫Λ dt.
StepCount sublayers_lost(const SurfaceLayer& layer, double flow_integral) {
  if (layer.flow == LayerFlow::proportional) {
    // At the rate (n − j)·Λ/n, each sublayer goes independently at Λ/n.
    const double hazard = flow_integral / layer.sublayers;
    return StepCount::binomial(layer.sublayers, -std::expm1(-hazard), std::exp(-hazard));
  }
  return layer.flow == LayerFlow::polya ? StepCount::polya(flow_integral, layer.contagion)
                                        : StepCount::poisson(flow_integral);
}

}  // namespace

std::vector<double> SurfaceLayer::state_probabilities(double wear_depth) const {
  std::vector<double> probabilities(sublayers + 1);
  sublayers_lost(*this, std::max(wear_depth, 0.0) / sublayer_thickness).fill(probabilities);
  return probabilities;
}

}  // namespace tribodamage::materials
