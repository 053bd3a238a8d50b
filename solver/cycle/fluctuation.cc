#include "solver/cycle/fluctuation.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>

#include "solver/heat/line_operators.h"

namespace tribodamage::solver {
namespace {

using Modes = Eigen::GeneralizedSelfAdjointEigenSolver<Matrix>;

/// Multiplies the diagonal of a node whose temperature is given.
constexpr double holding = 1e7;

double farthest(const std::vector<double>& shifts) {
  return std::abs(std::ranges::max(shifts, {}, [](double shift) { return std::abs(shift); }));
}

mesh::Line lengthened(mesh::Line line, double reach) {
  const double cell = line[2] - line[0];
  for (int added = 0; added + 0.01 < reach / cell; ++added) {
    line.insert(line.begin(), {line.front() - cell, line.front() - cell / 2});
    line.insert(line.end(), {line.back() + cell / 2, line.back() + cell});
  }
  return line;
}

SparseMatrix grid_to_nodes(const MeshedBody<2>& meshed, const mesh::Line& line) {
  const mesh::Line& depths = meshed.layout.depths;
  Triplets triplets;
  for (int node = 0; node < meshed.mesh.node_count(); ++node) {
    const mesh::Point<2>& point = meshed.mesh.nodes[node];
    const auto [arc, depth] = meshed.body.shape.arc_and_depth({point.x(), point.y()});
    const mesh::LineStencil along = mesh::stencil_at(line, std::clamp(arc, line.front(), line.back()));
    const mesh::LineStencil down = mesh::stencil_at(depths, std::clamp(depth, 0.0, depths.back()));
    for (int k = 0; k < 9; ++k) {
      if (const double weight = along.weights[k / 3] * down.weights[k % 3]; std::abs(weight) > 1e-9) {
        triplets.emplace_back(node, (along.first + k / 3) * std::ssize(depths) + down.first + k % 3, weight);
      }
    }
  }
  return sum_triplets(meshed.mesh.node_count(), std::ssize(line) * std::ssize(depths), triplets);
}

}  // namespace

Fluctuation::Fluctuation(const PeriodicBody& body, const Interface& interface, const mesh::Line& times,
                         std::vector<double> shifts)
    : body_(body),
      meshed_(*body.meshed),
      conductivity_(body.conductivity),
      diffusivity_(body.conductivity / body.heat_capacity),
      times_(times),
      shifts_(std::move(shifts)),
      line_(lengthened(meshed_.layout.arcs, meshed_.body.shape.curvature() > 0 ? 0 : farthest(shifts_))),
      point_arcs_(interface.x),
      areas_(interface.areas),
      mass_(line_mass(line_)),
      inverse_mass_(Matrix(line_mass(meshed_.layout.arcs)).inverse()),
      to_nodes_(grid_to_nodes(meshed_, line_)),
      steps_(times.size()) {
  const mesh::Shape& shape = meshed_.body.shape;
  const mesh::Line& depths = meshed_.layout.depths;
  std::ranges::transform(point_arcs_, point_arcs_.begin(), [&](double x) { return shape.arc_at(x); });
  to_points_ = line_sampling(line_, point_arcs_);

  // A unit of arc is r / R long at a depth.
  const auto stretch = [&](double depth) { return 1 - shape.curvature() * depth; };
  depth_capacity_ = line_mass(depths, stretch);
  const Matrix across = line_mass(depths, [&](double depth) { return 1 / stretch(depth); });
  Matrix down = line_stiffness(depths, stretch);
  SparseMatrix along = line_stiffness(line_);
  for (const mesh::Face face : body.dirichlet_faces) {
    const bool is_far = face == shape.far_face();
    if (is_far) {
      down.bottomRightCorner<1, 1>() *= holding;
    }
    // A cylinder's arcs end on its far face.
    for (const auto& [end, node] :
         {std::pair(mesh::Face::left, Eigen::Index{0}), {mesh::Face::right, along.rows() - 1}}) {
      along.coeffRef(node, node) *= face == end || (is_far && shape.curvature() > 0) ? holding : 1;
    }
  }

  // A mode that decays by e^−a in a cycle ends it at a / (e^a − 1) times its mean.
  const Modes decaying(down, depth_capacity_);
  const Vector ends = (diffusivity_ * times.back() * decaying.eigenvalues()).unaryExpr([](double a) {
    return a < 1e-6 ? 1 : a / std::expm1(std::min(a, 500.0));
  });
  slow_modes_ =
      decaying.eigenvectors() * ends.asDiagonal() * decaying.eigenvectors().transpose() * depth_capacity_;

  for (std::size_t instant = 1; instant < times.size(); ++instant) {
    place_in_time(instant);
    Step& step = steps_[instant];
    const Matrix stored = (1 + step.look_back) / (diffusivity_ * step.seconds) * depth_capacity_;
    const Modes modes(stored + down, across);
    step.lambdas = modes.eigenvalues();
    step.from_modes = modes.eigenvectors();
    step.to_load = step.from_modes.transpose() * stored;
    step.along += along;
    step.resistance = step_resistance(step);
  }
}

void Fluctuation::place_in_time(std::size_t instant) {
  const std::size_t last = times_.size() - 1;
  const auto seconds_to = [&](std::size_t to) { return times_[to] - times_[to - 1]; };
  const std::size_t next = instant % last + 1;
  const double shift = shifts_[instant];
  const double came = shift - shifts_[instant - 1];
  const double goes = shifts_[next] - shifts_[next - 1];
  const mesh::Line& arcs = meshed_.layout.arcs;

  Step& step = steps_[instant];
  step.seconds = seconds_to(instant);
  step.look_back = step.seconds / (step.seconds + seconds_to(instant > 1 ? instant - 1 : last));
  step.share = (step.seconds + seconds_to(next)) / (2 * times_.back());
  step.along = line_advection(line_, (came + goes) / (step.seconds + seconds_to(next)) / diffusivity_);
  step.mean_load = shifted_mass(line_, arcs, shift);
  step.swept = (step.seconds * swept_sampling(arcs, point_arcs_, -shift, came) +
                seconds_to(next) * swept_sampling(arcs, point_arcs_, -shift, -goes)) /
               (2 * times_.back());
  step.to_material = line_sampling(arcs, point_arcs_, -shift);
  step.to_start = line_sampling(line_, line_, shift - shifts_.back());
}

Matrix Fluctuation::step_resistance(const Step& step) const {
  const BandedSystems systems(step.lambdas, mass_, step.along);
  const Vector surface = step.from_modes.row(0);
  const SparseMatrix loads = to_points_.transpose() * (areas_ / conductivity_).asDiagonal();
  Matrix resistance(areas_.size(), areas_.size());
  Matrix modes = zero();
  for (Eigen::Index point = 0; point < areas_.size(); ++point) {
    modes.setZero();
    for (SparseMatrix::InnerIterator load(loads, point); load; ++load) {
      modes.col(load.row()) = load.value() * surface;
    }
    systems.solve(modes, SparseMatrix::InnerIterator(loads, point).row());
    resistance.col(point) = to_points_ * (modes.transpose() * surface);
  }
  return resistance;
}

bool Fluctuation::fits(const PeriodicBody& body, const mesh::Line& times,
                       const std::vector<double>& shifts) const {
  const std::size_t middle = point_arcs_.size() / 2;
  const double allowed = 0.005 * farthest(shifts) + point_arcs_[middle + 1] - point_arcs_[middle];
  return body.conductivity == conductivity_ && body.conductivity / body.heat_capacity == diffusivity_ &&
         times == times_ &&
         std::ranges::equal(shifts, shifts_, [&](double a, double b) { return std::abs(a - b) <= allowed; });
}

Vector Fluctuation::mean_heat(std::size_t instant, const Vector& flux) const {
  return steps_[instant].swept.transpose() * areas_.cwiseProduct(flux);
}

Vector Fluctuation::met(std::size_t instant, const Vector& surface) const {
  return steps_[instant].to_material * surface;
}

Fluctuation::Forecast Fluctuation::forecast(std::size_t instant, const State& state,
                                            const Vector& mean_density) const {
  const Step& step = steps_[instant];
  const Vector surface = step.from_modes.row(0);
  const Matrix start = state.rise + step.seconds * step.look_back / (1 + step.look_back) * state.rate;
  Forecast forecast{{step.lambdas, mass_, step.along}, Matrix(step.to_load * start) * mass_};
  forecast.modes.noalias() -= surface * Vector(step.mean_load * mean_density / conductivity_).transpose();
  forecast.systems.solve(forecast.modes);
  forecast.at_points = to_points_ * (forecast.modes.transpose() * surface);
  return forecast;
}

void Fluctuation::complete(std::size_t instant, const Forecast& forecast, const Vector& flux,
                           State& state) const {
  const Step& step = steps_[instant];
  const Vector load = to_points_.transpose() * areas_.cwiseProduct(flux) / conductivity_;
  Matrix modes = step.from_modes.row(0).transpose() * load.transpose();
  forecast.systems.solve(modes);
  modes += forecast.modes;
  const Matrix earlier = std::exchange(state.rise, step.from_modes * modes);
  state.rate = (state.rise - earlier) / step.seconds;
}

Matrix Fluctuation::leftover(const std::vector<Matrix>& rises) const {
  Matrix mean = zero();
  for (std::size_t instant = 1; instant < steps_.size(); ++instant) {
    mean += rises[instant] * SparseMatrix(share(instant) * steps_[instant].to_start.transpose());
  }
  return slow_modes_ * mean;
}

Vector Fluctuation::with_mean(std::size_t instant, const Matrix& rise, const Vector& mean) const {
  const mesh::Line& arcs = meshed_.layout.arcs;
  const Eigen::Index columns = std::ssize(arcs);
  const Eigen::Index rows = mesh::row_count(meshed_.body.shape, meshed_.layout);
  Vector whole = mean;
  whole.head(columns * rows).reshaped(columns, rows) =
      Matrix(line_sampling(arcs, arcs, -shifts_[instant]) * Matrix::Map(mean.data(), columns, rows));
  return whole + to_nodes_ * Vector::Map(rise.data(), rise.size());
}

}  // namespace tribodamage::solver
