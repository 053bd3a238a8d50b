#pragma once

#include <tuple>
#include <vector>

#include "solver/contact/projection/mortar.h"
#include "solver/fem/meshed_body.h"
#include "solver/linalg/banded_systems.h"

namespace tribodamage::solver {

/// One body of a reciprocating pair.
struct PeriodicBody {
  const MeshedBody<2>* meshed = nullptr;
  double conductivity = 0;
  double heat_capacity = 0;                 ///< per volume
  std::vector<mesh::Face> dirichlet_faces;  ///< the faces of given temperature
  Vector convection;                        ///< at the contact's points, where a covered surface loses none
};

/// How a body's temperature departs from its cycle mean, in the contact's frame.
///
/// It is driven by the contact's flux less the mean flux, which moves with the material. The elements are
/// those of the body's arcs and depths. Each step is one of the second-order backward formula, and
/// separates into banded systems along the arcs, one for each mode in depth. No other face loses any of it.
class Fluctuation {
 public:
  /// A row a depth and a column an arc.
  struct State {
    Matrix rise;
    Matrix rate;  ///< over the last step
  };
  /// A step whose flux is still open.
  struct Forecast {
    BandedSystems systems;
    Matrix modes;
    Vector at_points;  ///< without that flux
  };

  /// Instants are counted from 1, as the one at time 0 is the last again. `shifts` take the material to the
  /// contact's frame.
  Fluctuation(const PeriodicBody& body, const Interface& interface, const mesh::Line& times,
              std::vector<double> shifts);

  /// Whether it may stand for another.
  [[nodiscard]] bool fits(const PeriodicBody& body, const mesh::Line& times,
                          const std::vector<double>& shifts) const;

  /// The body, the times and the shifts that it was made from.
  [[nodiscard]] std::tuple<PeriodicBody, mesh::Line, std::vector<double>> arguments() const {
    return {body_, times_, shifts_};
  }

  [[nodiscard]] Matrix zero() const { return Matrix::Zero(depth_capacity_.rows(), std::ssize(line_)); }
  /// The rise at the contact's points per flux there, within a step.
  [[nodiscard]] const Matrix& resistance(std::size_t instant) const { return steps_[instant].resistance; }
  /// The part of the period that an instant stands for.
  [[nodiscard]] double share(std::size_t instant) const { return steps_[instant].share; }

  /// The flux density along the material, from the heat at its surface nodes.
  [[nodiscard]] Vector density(const Vector& heat) const { return inverse_mass_ * heat; }
  /// What an instant's flux adds to the cycle's mean heat at those nodes.
  [[nodiscard]] Vector mean_heat(std::size_t instant, const Vector& flux) const;
  /// Values at those nodes, as the contact's points meet them.
  [[nodiscard]] Vector met(std::size_t instant, const Vector& surface) const;

  [[nodiscard]] Forecast forecast(std::size_t instant, const State& state, const Vector& mean_density) const;
  void complete(std::size_t instant, const Forecast& forecast, const Vector& flux, State& state) const;
  /// The part of the last instant's rise that has yet to die away, judged by the cycle's mean, which must
  /// vanish. Without it the slow modes would take many cycles.
  [[nodiscard]] Matrix leftover(const std::vector<Matrix>& rises) const;

  /// The whole rise at the mesh's nodes.
  [[nodiscard]] Vector with_mean(std::size_t instant, const Matrix& rise, const Vector& mean) const;

 private:
  struct Step {
    double seconds = 0;
    double look_back = 0;  ///< the weight of the earlier rate
    double share = 0;
    Vector lambdas;
    Matrix from_modes;
    Matrix to_load;  ///< takes a rise to the modes of what its stored heat gives
    SparseMatrix along;
    SparseMatrix mean_load;
    SparseMatrix swept;
    SparseMatrix to_material;
    SparseMatrix to_start;
    Matrix resistance;
  };

  void place_in_time(std::size_t instant);
  [[nodiscard]] Matrix step_resistance(const Step& step) const;

  PeriodicBody body_;
  const MeshedBody<2>& meshed_;
  double conductivity_;
  double diffusivity_;
  mesh::Line times_;
  std::vector<double> shifts_;
  mesh::Line line_;  ///< the body's arcs, and beyond them as far as it shifts
  mesh::Line point_arcs_;
  Vector areas_;
  SparseMatrix to_points_;
  SparseMatrix mass_;
  Matrix inverse_mass_;  ///< on the body's own arcs
  Matrix depth_capacity_;
  Matrix slow_modes_;
  SparseMatrix to_nodes_;
  std::vector<Step> steps_;
};

}  // namespace tribodamage::solver
