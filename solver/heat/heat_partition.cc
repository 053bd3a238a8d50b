#include "solver/heat/heat_partition.h"

#include <Eigen/LU>

namespace tribodamage::solver {

HeatPartition partition_heat(const std::array<ThermalSurface, 2>& surfaces, const PartitionRule& rule,
                             const std::vector<int>& touching) {
  const Eigen::Index m = surfaces[0].unheated_rise.size();
  const auto n = std::ssize(touching);
  const Vector share = rule.share_to_lower.value_or(Vector::Constant(m, 0.5));

  // Every flux and temperature is an affine function of the heat released: m columns, and a constant one.
  Matrix flux = Matrix::Zero(2 * m, m + 1);
  for (const int point : touching) {
    flux(point, point) = 1 - share[point];
    flux(m + point, point) = share[point];
  }

  // The unknowns are the extra fluxes e into the upper and the lower body at the touching points.
  // Less the returned convection, they are the heat that crosses: c = e − h θ.
  std::array<Matrix, 2> rise_per_extra;
  std::array<Matrix, 2> rise_given;
  std::array<Matrix, 2> crossing_per_extra;
  std::array<Matrix, 2> crossing_given;
  for (int side = 0; side < 2; ++side) {
    const ThermalSurface& surface = surfaces[side];
    rise_per_extra[side] = Matrix::Zero(n, 2 * n);
    rise_per_extra[side].middleCols(side * n, n) = surface.resistance(touching, touching);
    rise_given[side].resize(n, m + 1);
    rise_given[side] << surface.resistance(touching, Eigen::all) *
                            flux.block(side * m, 0, m, m).diagonal().asDiagonal(),
        surface.unheated_rise(touching);
    const Vector convection = surface.convection(touching);
    crossing_per_extra[side] = -(convection.asDiagonal() * rise_per_extra[side]);
    crossing_per_extra[side].middleCols(side * n, n).diagonal().array() += 1;
    crossing_given[side] = -(convection.asDiagonal() * rise_given[side]);
  }

  // What crosses out of one body enters the other, and c_lower / conductance = θ_upper − θ_lower.
  // Perfect contact takes a conductance so high that only points of given temperature notice it.
  Vector conductance = Vector::Zero(n);
  const double typical =
      1 / (surfaces[0].resistance.diagonal() + surfaces[1].resistance.diagonal()).maxCoeff();
  if (rule.conductance) {
    conductance = (*rule.conductance)(touching);
  } else if (!rule.share_to_lower) {
    conductance.setConstant(1e12 * typical);
  }
  const Vector flux_weight = typical / (typical + conductance.array());
  const Vector rise_weight = conductance.cwiseProduct(flux_weight);
  const auto equations = [&](const std::array<Matrix, 2>& crossing, const std::array<Matrix, 2>& rise) {
    Matrix rows(2 * n, rise[0].cols());
    rows << crossing[0] + crossing[1],
        flux_weight.asDiagonal() * crossing[1] - rise_weight.asDiagonal() * (rise[0] - rise[1]);
    return rows;
  };
  if (n > 0) {
    const Matrix extra = equations(crossing_per_extra, rise_per_extra)
                             .partialPivLu()
                             .solve(-equations(crossing_given, rise_given));
    flux.topRows(m)(touching, Eigen::all) += extra.topRows(n);
    flux.bottomRows(m)(touching, Eigen::all) += extra.bottomRows(n);
  }
  return {flux.leftCols(m), flux.col(m)};
}

}  // namespace tribodamage::solver
