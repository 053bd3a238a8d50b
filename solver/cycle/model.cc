#include "solver/cycle/model.h"

#include "solver/contact/projection/projection.h"
#include "solver/material_points/passing_material.h"
#include "solver/material_points/resting_material.h"
#include "solver/material_points/shifting_material.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {
namespace {

template <int dim>
std::unique_ptr<MaterialGrid<dim>> make_material_grid(const Problem& problem, const MeshedBody<dim>& meshed,
                                                      std::size_t side) {
  const mesh::Shape& shape = meshed.body.shape;
  if constexpr (dim == 2) {
    if (problem.motion.kind == MotionKind::reciprocating && side == lower && shape.is_plane()) {
      return std::make_unique<ShiftingMaterial>(meshed);
    }
  }
  if (!meshed.layout.swept_arcs.empty() && has_kinetics(meshed.body)) {
    return std::make_unique<SweptMaterial<dim>>(problem, meshed);
  }
  if (const double length = passage_of(problem, side).length();
      length > 0 && (!shape.part || has_kinetics(meshed.body))) {
    return std::make_unique<PassingMaterial<dim>>(problem, meshed, length);
  }
  return std::make_unique<RestingMaterial<dim>>(meshed);
}

InterfaceNeeds needs_of(const Context& context) {
  const Problem& problem = context.problem;
  const MotionKind kind = problem.motion.kind;
  const bool has_friction = std::ranges::any_of(
      context.regimes, [](const Regime& regime) { return !contact_of(regime.problem).friction.is_zero(); });
  const Body& track = problem.bodies[contact_of(problem).lower];
  // The speed of sliding dwarfs any slip across it.
  return {.reach = context.plan.zone().reach,
          .elongation = context.plan.zone().elongation,
          .cross_friction = track.shape.is_solid() && has_friction && kind != MotionKind::sliding,
          .rolls = kind == MotionKind::rolling,
          .raster = kind == MotionKind::rolling || (kind == MotionKind::sliding && wears(track)) ||
                    (kind == MotionKind::reciprocating && !problem.motion.tangential_load),
          .is_dense = !problem.is_iterative()};
}

template <int dim>
Interface interface_between(const MeshedBody<dim>& above, const MeshedBody<dim>& below,
                            const InterfaceNeeds& needs) {
  Interface interface;
  if constexpr (dim == 2) {
    if (above.body.shape.is_plane() && below.body.shape.is_plane()) {
      interface = project_surfaces(above.mesh, below.mesh, needs.reach);
    }
  }
  if (interface.size() == 0) {
    interface = project_along_normals(above, below, needs);
  }
  for (const auto& roughness : {above.body.roughness, below.body.roughness}) {
    for (int point = 0; roughness && point < interface.size(); ++point) {
      interface.initial_gap[point] -= roughness->height(interface.x[point], interface.y_of(point));
    }
  }
  return interface;
}

TemperatureRise temperature_rise_at(const CycleTemperatureRise& temperature_rise, std::size_t first,
                                    std::size_t count) {
  if (!temperature_rise.instants) {
    return {.uniform = temperature_rise.mean[0]};
  }
  return {temperature_rise.instants->middleRows(static_cast<Eigen::Index>(first),
                                                static_cast<Eigen::Index>(count))};
}

/// Zero beyond the ends of `from`.
Vector resampled(const mesh::Line& from, const Vector& values, const mesh::Line& to) {
  return Vector::NullaryExpr(std::ssize(to), [&](Eigen::Index node) {
    return std::max(0.0, mesh::stencil_at(from, to[node]).of(values));
  });
}

}  // namespace

template <int dim>
Model<dim>::Model(const Context& context, double refinement) : context_(&context) {
  const auto grids = std::make_shared<Grids>();
  grids->refinement = refinement;
  context.meter.time("mesh", [&] {
    for_each_index(body_count(), context.threads, [&](std::size_t body) {
      auto& meshed = grids->meshed[side(body)];
      meshed = std::make_unique<MeshedBody<dim>>(context.problem, context.problem.bodies[body],
                                                 context.plan.layout(body, refinement), context.ranks);
      grids->materials[side(body)] = make_material_grid(context.problem, *meshed, side(body));
    });
    if (problem().contact) {
      grids->interface = interface_between(*grids->meshed[upper], *grids->meshed[lower], needs_of(context));
    } else {
      grids->interface.transfer[lower].resize(grids->meshed[lower]->mesh.node_count(), 0);
    }
  });
  grids_ = grids;
  build(std::vector(body_count(), std::optional(BodyCondition())));
  context.meter.count(&Cost::resolutions);
}

template <int dim>
Model<dim> Model<dim>::changed(std::size_t regime,
                               const std::vector<std::optional<BodyCondition>>& conditions) const {
  Model other = *this;
  other.regime_ = regime;
  other.build(conditions);
  return other;
}

template <int dim>
void Model<dim>::build(const std::vector<std::optional<BodyCondition>>& conditions) {
  for_each_index(body_count(), context_->threads, [&](std::size_t body) {
    if (const auto& condition = conditions[body]) {
      bodies_[side(body)] = std::make_shared<BodyModel<dim>>(
          context_->problem, meshed(body), grids_->interface, side(body), *condition, context_->meter);
    }
  });
  solver_ = std::make_shared<const CycleSolver<dim>>(regime(), bodies_, grids_->interface, grids_->refinement,
                                                     context_->meter, context_->threads);
}

template <int dim>
mesh::Line Model<dim>::column_places(std::size_t body) const {
  mesh::Line places = meshed(body).layout.arcs;
  if (problem().motion.kind != MotionKind::reciprocating || side(body) == upper) {
    for (std::size_t column = 0; column < places.size(); ++column) {
      places[column] = meshed(body).mesh.nodes[column].x();
    }
  }
  return places;
}

template <int dim>
Vector Model<dim>::on_grid(std::size_t body, const Vector& depths) const {
  if (!follows_wear(problem().bodies[body])) {
    return Vector::Zero(1);
  }
  if (passes(body)) {
    return depths.head(1);
  }
  if (pair() == nullptr) {
    return Vector::Zero(meshed(body).columns.count());
  }
  return resampled(motion().wear_line(side(body)).x, depths, column_places(body));
}

template <int dim>
Vector Model<dim>::on_wear_line(std::size_t body, const Vector& depths) const {
  const mesh::Line line = motion().wear_line(side(body)).x;
  return passes(body) ? Vector::Constant(std::ssize(line), depths[0])
                      : resampled(column_places(body), depths, line);
}

template <int dim>
ElasticLoad Model<dim>::load_at(std::size_t body, const Instant& instant) const {
  return {instant.when, pair() != nullptr ? instant.contact.loads_on(side(body)).traction : Vector()};
}

template <int dim>
Fields Model<dim>::fields(std::size_t body, const SolvedCycle& cycle, std::size_t instant) const {
  Fields fields =
      body_model(body).fields(load_at(body, cycle.instants[instant]),
                              temperature_rise_at(cycle.temperature_rise[side(body)], instant, 1));
  if (side(body) == upper) {
    fields.displacement.col(dim - 1).array() -= cycle.instants[instant].contact.tractions.approach;
  }
  return fields;
}

template <int dim>
BodyCycle Model<dim>::expose(std::size_t body, const SolvedCycle& cycle) const {
  const Body& given = problem().bodies[body];
  const CycleTemperatureRise& temperature_rise = cycle.temperature_rise[side(body)];
  const Vector& recession = body_model(body).condition().recession;
  BodyCycle result{.peak_von_mises = Vector::Zero(meshed(body).partition.nodes.size())};
  CycleFields cycle_fields{
      .period = problem().motion.period,
      .passage = passage_of(problem(), side(body)),
      .bulk_temperature = given.cooling ? problem().ambient_temperature +
                                              temperature_rise.mean[temperature_rise.mean.size() - 1]
                                        : bulk_temperature(problem(), given),
      .thinning = recession.size() > 0 ? 1 - recession[0] / given.shape.full_depth() : 1};
  std::vector<ElasticLoad> loads;
  for (const Instant& instant : cycle.instants) {
    cycle_fields.instants.push_back(instant.when);
    cycle_fields.shifts.push_back(instant.material_shift);
    loads.push_back(load_at(body, instant));
  }
  cycle_fields.at = [&](std::size_t first, std::size_t count) {
    return context_->meter.time("fields", [&] {
      return body_model(body).driving_fields(std::span(loads).subspan(first, count),
                                             temperature_rise_at(temperature_rise, first, count), result);
    });
  };
  result.material = context_->meter.time("exposure", [&] { return material(body).expose(cycle_fields); });
  result.material.ageing = context_->ranks.greatest(result.material.ageing);
  result.peak_temperature = context_->ranks.greatest(result.peak_temperature);
  return result;
}

template class Model<2>;
template class Model<3>;

}  // namespace tribodamage::solver
