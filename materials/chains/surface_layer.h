#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tribodamage::materials {

enum class LayerFlow : std::uint8_t { poisson, proportional, polya };

/// Aulin's chain on one face: state j counts sublayers lost, and state n is worn out.
struct SurfaceLayer {
  int sublayers = 1;              ///< n
  double sublayer_thickness = 0;  ///< u, m
  LayerFlow flow = LayerFlow::poisson;
  double contagion = 0;  ///< Pólya's a

  /// The n + 1 probabilities once the wear law has removed `wear_depth`, so that ∫Λ dt = depth / u.
  [[nodiscard]] std::vector<double> state_probabilities(double wear_depth) const;

  /// Advances `state` over a step in which, at steady rates, the wear law takes `worn` more after
  /// `worn_before`, and restoration gives back `restored`. All three are depths.
  void advance(std::span<double> state, double worn_before, double worn, double restored) const;
};

}  // namespace tribodamage::materials
