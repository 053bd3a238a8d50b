#pragma once

#include <optional>
#include <vector>

#include "materials/base/quantity.h"
#include "materials/chains/life.h"
#include "materials/chains/surface_layer.h"

namespace tribodamage::postproc {

/// Aulin's chain on its own, with intensities in 1/s that may depend on time.
struct LayerChain {
  int sublayers = 1;
  /// With more than 1, each sublayer is a chain of its own, in which the flow counts its areas lost. The
  /// sublayer goes for good when they have all gone.
  int areas = 1;
  materials::LayerFlow flow = materials::LayerFlow::poisson;
  double contagion = 0;
  materials::Quantity wear;         ///< Λ
  materials::Quantity restoration;  ///< M
  /// In place of `wear`: Λ(t) is such that the layer has this life. It takes no areas and no restoration.
  std::optional<materials::Life> life;
  std::vector<double> times;
};

struct LayerState {
  std::vector<double> probabilities;  ///< of 0 to n sublayers lost
  double mean = 0;
  double variance = 0;
  double mean_areas_lost = 0;
};

/// Throws BadInput if an intensity leaves its range, and NoConvergence.
std::vector<LayerState> layer_states(const LayerChain& chain, const std::vector<double>& times);

}  // namespace tribodamage::postproc
