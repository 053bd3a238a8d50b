#include "solver/cycle/model.h"

#include <Eigen/Geometry>

#include "solver/base/archive.h"
#include "solver/cycle/contact_interface.h"
#include "solver/material_points/passing_material.h"
#include "solver/material_points/resting_material.h"
#include "solver/material_points/shifting_material.h"
#include "solver/parallel/tasks.h"

namespace tribodamage::solver {
namespace {

template <int dim>
std::unique_ptr<MaterialGrid<dim>> make_material_grid(const Problem& problem, const MeshedBody<dim>& meshed,
                                                      std::size_t side) {
  const mesh::Meshing meshing = mesh::meshing_of(meshed.body.shape);
  if constexpr (dim == 2) {
    if (problem.motion.kind == MotionKind::reciprocating && side == lower && meshing.has_rows) {
      return std::make_unique<ShiftingMaterial>(meshed);
    }
  }
  if (!meshed.layout.swept_arcs.empty() && has_kinetics(meshed.body)) {
    return std::make_unique<SweptMaterial<dim>>(problem, meshed);
  }
  if (const double length = passage_of(problem, side).length();
      length > 0 && (meshing.is_generated || has_kinetics(meshed.body))) {
    return std::make_unique<PassingMaterial<dim>>(problem, meshed, length);
  }
  return std::make_unique<RestingMaterial<dim>>(meshed);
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

/// The meshes are made again from the plan, and the state belongs to their nodes.
template <int dim>
void require_same_meshes(Archive& archive, const Model<dim>& model) {
  std::vector<double> present;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    for (const mesh::Mesh<dim>* mesh : {&model.meshed(body).mesh, &model.material(body).mesh()}) {
      double moment = 0;
      for (double number = 0; const mesh::Point<dim>& node : mesh->nodes) {
        moment += ++number * node.norm();
      }
      present.insert(present.end(), {static_cast<double>(mesh->node_count()), moment});
    }
    present.push_back(static_cast<double>(model.motion().wear_line(model.side(body)).lengths.size()));
  }
  std::vector<double> stored = present;
  archive("meshes", stored);
  if (!std::ranges::equal(stored, present, [](double a, double b) { return std::abs(a - b) <= 1e-10 * b; })) {
    throw CannotContinue("this run needs another mesh than the stored one");
  }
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
      grids->interface = interface_between(*grids->meshed[upper], *grids->meshed[lower],
                                           needs_of(context.problem, context.regimes, context.plan));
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
mesh::Line Model<dim>::surface_places(std::size_t body) const {
  mesh::Line places = meshed(body).layout.arcs;
  if (problem().motion.kind != MotionKind::reciprocating || side(body) == upper) {
    for (std::size_t column = 0; column < places.size(); ++column) {
      places[column] = meshed(body).mesh.nodes[column].x();
    }
  }
  return places;
}

template <int dim>
mesh::Recession Model<dim>::on_grid(std::size_t body, const Vector& depths) const {
  const int size = material(body).mover().surface_size();
  if (size == 0 || pair() == nullptr) {
    return Vector::Zero(size);
  }
  return passes(body) ? Vector(depths.head(1))
                      : resampled(motion().wear_line(side(body)).x, depths, surface_places(body));
}

template <int dim>
Vector Model<dim>::on_wear_line(std::size_t body, const Vector& depths) const {
  const mesh::Line line = motion().wear_line(side(body)).x;
  return passes(body) ? Vector::Constant(std::ssize(line), depths[0])
                      : resampled(surface_places(body), depths, line);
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
    const Resultant moved =
        pair()->holder_motion(cycle.instants[instant].when, cycle.instants[instant].contact.tractions);
    for (int row = 0; row < fields.displacement.rows() && !moved.isZero(0); ++row) {
      Eigen::Vector3d arm = -Eigen::Vector3d(contact_of(problem()).centre.data());
      arm.head<dim>() += meshed(body).mesh.nodes[meshed(body).partition.nodes.numbers()[row]];
      fields.displacement.row(row) += (moved.head<3>() + moved.tail<3>().cross(arm)).template head<dim>();
    }
  }
  return fields;
}

template <int dim>
BodyCycle Model<dim>::expose(std::size_t body, const SolvedCycle& cycle, LawState state, double jump) const {
  const Body& given = problem().bodies[body];
  const CycleTemperatureRise& temperature_rise = cycle.temperature_rise[side(body)];
  const Vector& recession = body_model(body).condition().recession;
  const Quantity bulk =
      given.cooling ? problem().ambient_temperature + temperature_rise.mean[temperature_rise.mean.size() - 1]
                    : bulk_temperature(problem(), given);
  BodyCycle result{.peak_von_mises = Vector::Zero(meshed(body).partition.nodes.size())};
  result.state = std::move(state);
  CycleFields cycle_fields{
      .period = problem().motion.period,
      .passage = passage_of(problem(), side(body)),
      // An elastic body leaves the contact without a residual stress.
      .rest = [&](const Conditions& at) { return Rest{.temperature = bulk(at)}; },
      .measure = problem().damage.stress_measure,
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
                                             temperature_rise_at(temperature_rise, first, count),
                                             material(body).needs_tensor(), result);
    });
  };
  result.material = context_->meter.time(
      "exposure", [&] { return material(body).expose(cycle_fields, result.state, jump); });
  result.material.ageing = context_->ranks.greatest(result.material.ageing);
  result.peak_temperature = context_->ranks.greatest(result.peak_temperature);
  return result;
}

template <int dim>
bool Model<dim>::has_law_state() const {
  return std::ranges::any_of(grids_->materials, [](const auto& grid) { return grid && grid->has_state(); });
}

template <int dim>
void Model<dim>::serialise(Archive& archive) {
  require_same_meshes(archive, *this);
  std::size_t regime = regime_;
  std::vector<std::optional<BodyCondition>> changes(body_count());
  for (std::size_t body = 0; body < body_count(); ++body) {
    if (const BodyCondition& condition = body_model(body).condition();
        condition.recession.size() + condition.rise.size() > 0) {
      changes[body] = condition;
    }
  }
  archive("regime", regime)("conditions", changes);
  if (regime >= context_->regimes.size() || changes.size() != body_count()) {
    archive.refuse();
  }
  if (archive.loads()) {
    *this = changed(regime, changes);
  }
}

template class Model<2>;
template class Model<3>;

}  // namespace tribodamage::solver
