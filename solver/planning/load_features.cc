#include "solver/planning/load_features.h"

#include <algorithm>
#include <cmath>

#include "materials/base/failure.h"
#include "mesh/shapes/meshing.h"
#include "solver/motion/signal.h"

namespace tribodamage::solver {
namespace {

using materials::Variable;

/// A few moments at which to look at a quantity.
std::vector<Conditions> moments_of(const Problem& problem, const Schedule& schedule,
                                   const Quantity& quantity) {
  const mesh::Line& stages = schedule.stages();
  const std::size_t stride = quantity.varies_over_run() ? 1 + stages.size() / 12 : stages.size();
  std::vector<Conditions> moments;
  for (std::size_t stage = 0; stage < stages.size(); stage += stride) {
    for (int phase = 0; phase < (quantity.varies_in_cycle() ? 11 : 1); ++phase) {
      moments.push_back(moment(stages[stage], problem.motion, problem.motion.period * phase / 11));
    }
  }
  return moments;
}

void add_features(const mesh::Shape& shape, mesh::Face face, const Quantity& quantity,
                  const std::vector<Conditions>& moments, mesh::Features& features) {
  const bool is_side = face == mesh::Face::left || face == mesh::Face::right;
  const double length = is_side ? shape.height : shape.pass_length();
  // The face lies at this arc if it is a side, and otherwise at this depth.
  double level = face == shape.near_face() ? 0 : shape.full_depth();
  if (is_side) {
    level = (face == mesh::Face::left ? -1 : 1) * shape.half_length();
  }
  const auto signal = [&](double way) {
    const auto position =
        shape.in_space(is_side ? shape.point_at(level, way) : shape.point_at(way - length / 2, level));
    return Vector(Vector::NullaryExpr(std::ssize(moments), [&](Eigen::Index i) {
      return quantity(placed<2>(moments[i], {position[0], position[1]}));
    }));
  };
  std::vector<double> knots;
  for (const double knot : quantity.knots()) {
    knots.push_back(is_side ? std::abs(knot)
                            : shape.arc_at(std::clamp(knot, -shape.half_length(), shape.half_length())) +
                                  length / 2);
  }
  const auto line = resolve_signal(signal, length, knots, {.most_segments = 200, .tolerance = 3e-3});
  if (!line) {
    throw BadInput(
        quantity.key(),
        "changes too often along its face for the mesh to follow. Smooth it, or model a shorter part");
  }
  double finest = length;
  for (std::size_t i = 0; i + 2 < line->size(); i += 2) {
    // A jump has no length of its own.
    const double size = std::max(((*line)[i + 2] - (*line)[i]) / 2, 2e-4 * length);
    const double origin = is_side ? 0 : length / 2;
    (is_side ? features.depths : features.arcs)
        .push_back({(*line)[i] - origin, (*line)[i + 2] - origin, size});
    finest = std::min(finest, size);
  }
  (is_side ? features.arcs : features.depths).push_back({level, level, finest});
}

}  // namespace

mesh::Features find_load_features(const Problem& problem, const Schedule& schedule, const Body& body) {
  mesh::Features features{.interfaces = body.interfaces};
  for (const Boundary& boundary : body.boundaries) {
    if (!mesh::follows_features(body.shape, boundary.face)) {
      continue;
    }
    for (const auto& quantity :
         {boundary.pressure, boundary.temperature, boundary.heat_flux, boundary.convection}) {
      if (quantity && (quantity->depends_on(Variable::x) || quantity->depends_on(Variable::y))) {
        add_features(body.shape, boundary.face, *quantity, moments_of(problem, schedule, *quantity),
                     features);
      }
    }
  }
  return features;
}

}  // namespace tribodamage::solver
