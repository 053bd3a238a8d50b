#include "solver/cycle/cycle_solver.h"

#include <algorithm>

#include "solver/contact/dry/dense_pair.h"
#include "solver/cycle/surface_maps.h"
#include "solver/parallel/tasks.h"
#include "solver/problem/accuracy.h"

namespace tribodamage::solver {

template <int dim>
CycleSolver<dim>::CycleSolver(const Regime& regime, Bodies bodies, const Interface& interface,
                              double refinement, Meter& meter, int threads)
    : regime_(regime),
      problem_(regime.problem),
      bodies_(std::move(bodies)),
      interface_(interface),
      refinement_(refinement),
      meter_(meter),
      threads_(threads) {
  if constexpr (dim == 3) {
    if (problem_.contact && problem_.is_iterative()) {
      compliance_ = meter.time("contact", [&] {
        return quasi_newton_compliance<3>(interface, {bodies_[upper].get(), bodies_[lower].get()});
      });
    }
  }
  if (problem_.heat.enabled && !problem_.heat.is_transient && !is_periodic()) {
    standing_ = with_heat(thermal(HeatStage().seconds), {});
    return;
  }
  const auto unloaded = [this](std::size_t side, const Conditions& when) {
    return surface_at(side, when, problem_.heat.enabled ? Vector::Zero(1) : given_rise(side, when));
  };
  standing_ = contacting(pair_operator(), unloaded, false);
}

template <int dim>
const Body& CycleSolver<dim>::body(std::size_t side) const {
  const auto& contact = problem_.contact;
  return problem_.bodies[contact ? std::array{contact->upper, contact->lower}[side] : 0];
}

template <int dim>
void CycleSolver<dim>::for_each_side(const std::function<void(std::size_t)>& work) const {
  for_each_index(problem_.bodies.size(), threads_, [&](std::size_t index) { work(lower - index); });
}

template <int dim>
typename CycleSolver<dim>::Thermal CycleSolver<dim>::thermal(double seconds) const {
  Thermal heat;
  for_each_side(
      [&](std::size_t side) { heat[side] = bodies_[side]->thermal(passage_of(problem_, side), seconds); });
  return heat;
}

/// Without heat: one value if it is uniform, and otherwise one a node.
template <int dim>
Vector CycleSolver<dim>::given_rise(std::size_t side, const Conditions& when) const {
  const Quantity temperature = bulk_temperature(problem_, body(side));
  const auto& nodes = bodies_[side]->worn_mesh().nodes;
  const bool is_uniform = !temperature.depends_on(materials::Variable::x) &&
                          !temperature.depends_on(materials::Variable::y) &&
                          !temperature.depends_on(materials::Variable::z);
  return Vector::NullaryExpr(is_uniform ? 1 : std::ssize(nodes), [&](Eigen::Index node) {
    return temperature(placed<dim>(when, nodes[node])) - problem_.ambient_temperature;
  });
}

template <int dim>
SurfaceResponse CycleSolver<dim>::surface_at(std::size_t side, const Conditions& when,
                                             const Vector& rise) const {
  return meter_.time("fields", [&] {
    const BodyModel<dim>& model = *bodies_[side];
    SurfaceResponse response{model.elastic().unloaded_displacement(when), Vector::Zero(interface_.size()),
                             model.elastic().system().pressure_resultant(when)};
    if (!rise.isZero(0)) {
      const Eigen::Index nodes = model.transfer().rows();
      const Vector nodal = rise.size() == 1 ? Vector::Constant(nodes, rise[0]) : Vector(rise.head(nodes));
      response.displacement += model.elastic().expansion(nodal.transpose());
      response.temperature_rise = (model.transfer().transpose() * nodal).cwiseQuotient(interface_.areas);
    }
    return response;
  });
}

template <int dim>
std::shared_ptr<const PairOperator> CycleSolver<dim>::pair_operator(const Thermal& heat) const {
  if (!problem_.contact) {
    return nullptr;
  }
  if constexpr (dim == 3) {
    if (compliance_) {
      std::array<HeatedSurface, 2> surfaces;
      for (std::size_t side = 0; side < 2 && heat[side]; ++side) {
        surfaces[side] =
            heated_surface(interface_, side, *bodies_[side], heat[side], passage_of(problem_, side).speed);
      }
      return std::make_shared<IteratedPair>(interface_, compliance_, surfaces, contact_accuracy(problem_));
    }
  }
  std::array<SurfaceOperator, 2> operators;
  if (heat[upper]) {
    for_each_side([&](std::size_t side) { operators[side] = heat[side]->reduced(bodies_[side]->elastic()); });
  } else {
    operators = {{{bodies_[upper]->elastic().compliance()}, {bodies_[lower]->elastic().compliance()}}};
  }
  return std::make_shared<DensePair>(interface_, std::move(operators));
}

template <int dim>
typename CycleSolver<dim>::Contacting CycleSolver<dim>::contacting(std::shared_ptr<const PairOperator> bodies,
                                                                   ContactPair::UnloadedSurface unloaded,
                                                                   bool warms_in_cycle) const {
  Contacting made;
  if (problem_.contact) {
    made.pair = std::make_unique<ContactPair>(problem_, interface_, std::move(bodies), std::move(unloaded),
                                              warms_in_cycle, meter_);
  }
  const mesh::Layout& layout = bodies_[lower]->meshed().layout;
  made.motion = make_motion(problem_, regime_.schedule, made.pair.get(),
                            layout.swept_arcs.empty() ? layout.arcs : layout.swept_arcs, refinement_,
                            standing_.motion ? motion().times() : mesh::Line());
  return made;
}

template <int dim>
typename CycleSolver<dim>::Contacting CycleSolver<dim>::with_heat(const Thermal& heat,
                                                                  const HeatStage& stage) const {
  const auto unloaded = [this, heat, stage](std::size_t side, const Conditions& when) {
    return surface_at(side, when,
                      heat[side]->unheated(when, bulk_temperature(problem_, body(side)), stage.start[side]));
  };
  return contacting(pair_operator(heat), unloaded, false);
}

template <int dim>
CycleTemperatureRise CycleSolver<dim>::temperature_rise(std::size_t side, const SolvedCycle& cycle,
                                                        const ThermalBody<dim>* heat,
                                                        const HeatStage& stage) const {
  const Quantity bulk = bulk_temperature(problem_, body(side));
  const Conditions& first = cycle.instants.front().when;
  const Vector unheated =
      heat != nullptr ? heat->unheated(first, bulk, stage.start[side]) : given_rise(side, first);
  if (unheated.size() == 1 && !bulk.varies_in_cycle()) {
    return {.mean = unheated};
  }
  mesh::Line times;
  std::ranges::transform(cycle.instants, std::back_inserter(times),
                         [](const Instant& instant) { return instant.when.cycle_time; });
  const Vector shares = times.size() > 1 ? Vector(mesh::node_lengths(times) / times.back()) : Vector::Ones(1);
  const int nodes = bodies_[side]->meshed().mesh.node_count();
  Matrix instants(times.size(), nodes);
  Vector mean = Vector::Zero(nodes + 1);
  for (int i = 0; const Instant& instant : cycle.instants) {
    Vector rise = unheated;
    if (heat == nullptr) {
      const Vector given = given_rise(side, instant.when);
      rise = Vector::NullaryExpr(nodes + 1,
                                 [&](Eigen::Index node) { return given[std::min(node, given.size() - 1)]; });
    } else if (problem_.contact) {
      rise += heat->heated_by_flux(instant.contact.heat_flux[side]);
    }
    mean += shares[i] * rise;
    instants.row(i++) = rise.head(nodes);
  }
  return {std::make_shared<const Matrix>(std::move(instants)), mean};
}

template <int dim>
SolvedCycle CycleSolver<dim>::solve(double cycle, const WearStage& wear, const HeatStage& heat,
                                    const SolvedCycle* before) const {
  if constexpr (dim == 2) {
    if (is_periodic() && problem_.motion.kind == MotionKind::reciprocating &&
        std::ranges::all_of(problem_.bodies, follows_wear)) {
      return solve_periodic(cycle, wear, heat, before);
    }
  }
  if (is_periodic()) {
    return solve_with_mean_heat(cycle, wear, heat, before);
  }
  const Thermal bodies = problem_.heat.enabled ? thermal(heat.seconds) : Thermal();
  SolvedCycle solved = problem_.heat.is_transient ? with_heat(bodies, heat).motion->solve(cycle, wear, before)
                                                  : motion().solve(cycle, wear, before);
  const auto attach = [&](std::size_t side) {
    solved.temperature_rise[side] = temperature_rise(side, solved, bodies[side].get(), heat);
  };
  if (problem_.heat.enabled) {
    for_each_side(attach);
  } else {
    for_each_index(problem_.bodies.size(), 1, [&](std::size_t index) { attach(lower - index); });
  }
  return solved;
}

template <int dim>
bool CycleSolver<dim>::heat_feeds_back() const {
  const auto follows = [](const std::optional<Quantity>& quantity) {
    return quantity && quantity->depends_on(materials::Variable::temperature);
  };
  bool feeds_back = follows(contact_of(problem_).friction) || follows(problem_.heat.conductance) ||
                    follows(problem_.heat.share_to_lower);
  for (const std::size_t side : {upper, lower}) {
    feeds_back = feeds_back || bodies_[side]->elastic().expands() ||
                 follows(body(side).material.restoration_rate) ||
                 std::ranges::any_of(wear_laws(body(side)), follows, &materials::Wear::coefficient);
  }
  return feeds_back;
}

template <int dim>
Vector CycleSolver<dim>::relaxed(std::size_t side, const Vector& disturbance, double seconds) const {
  return bodies_[side]->thermal(passage_of(problem_, side), seconds)->relaxed(disturbance);
}

template class CycleSolver<2>;
template class CycleSolver<3>;

}  // namespace tribodamage::solver
