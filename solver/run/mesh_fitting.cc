#include "solver/run/mesh_fitting.h"

#include <numbers>

#include "solver/problem/faces.h"
#include "solver/run/fine_spots.h"

namespace tribodamage::solver {
namespace {

constexpr int most_passes = 12;
/// A stress with no bound would ask for finer cells at every pass.
constexpr std::size_t most_hot_spots = 2;

/// Whether a field's cells are at most so many times those that are wanted.
bool serves(const mesh::SizeField& field, const std::vector<mesh::FineSpot>& wanted, double slack) {
  return std::ranges::all_of(wanted, [&](const mesh::FineSpot& spot) {
    return mesh::size_at(field, spot.centre) <= slack * spot.size;
  });
}

double least_size(const mesh::SizeField& field) {
  return field.spots.empty() ? 0 : std::ranges::min(field.spots, {}, &mesh::FineSpot::size).size;
}

/// Facets with a wider gap are left out of a dense solve. Hertz's contact closes half its approach, and one
/// on a few points is not yet known so well.
template <int dim>
double gap_within_reach(const Evolution<dim>& evolution) {
  const Model<dim>& model = evolution.model();
  const Interface& interface = model.pair()->interface();
  const Eigen::ArrayX<bool> is_closed = greatest_pressures(evolution).array() > 0;
  const bool stays = model.context().regimes.size() == 1 && !model.regime().schedule.varies_over_run() &&
                     !model.problem().heat.is_transient &&
                     std::ranges::none_of(model.problem().bodies, wears);
  if (dim == 2 || !stays || interface.is_fit || !contact_of(model.problem()).is_pressed) {
    return std::numeric_limits<double>::infinity();
  }
  const double closed = is_closed.select(interface.initial_gap.cwiseAbs(), 0).maxCoeff();
  double approach = 0;
  for (const Instant& instant : evolution.now().solved.instants) {
    approach = std::max(approach, std::abs(instant.contact.tractions.approach));
  }
  return is_closed.count() < 12 ? closed + 2 * approach : 1.5 * closed + 0.1 * approach;
}

template <int dim>
double unknowns_in(const Model<dim>& model) {
  double sum = 0;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    sum += static_cast<double>(unknowns_of(model.problem(), *model.meshed(body).discretisation));
  }
  return sum;
}

/// What refinement can take from the error of the life. A body without one counts as if its life went as the
/// tenth power of its peaks.
double error_of(BodyResults fine, const BodyResults& coarse) {
  if (fine.summary.life) {
    fine.unseen_error = 0;
    return life_error_estimate(fine, coarse);
  }
  constexpr double sensitivity = 10;
  constexpr double negligible_stress = 1e3;
  constexpr double negligible_rise = 10;
  const auto change = [&](double BodySummary::*peak, double negligible) {
    return std::abs(fine.summary.*peak - coarse.summary.*peak) / (std::abs(fine.summary.*peak) + negligible);
  };
  // At second order, the finer one's error is a third of the change.
  return sensitivity / 3 *
         std::max(change(&BodySummary::peak_von_mises, negligible_stress),
                  change(&BodySummary::peak_temperature_rise, negligible_rise));
}

}  // namespace

template <int dim>
bool fit_to_first_cycle(const Evolution<dim>& coarse, Refinement& refinement) {
  const Model<dim>& model = coarse.model();
  if (refinement.passes >= most_passes) {
    return false;
  }
  const std::vector<ContactEdge> edges = find_contact_edges(coarse);
  bool has_contact_changed = false;
  if (model.pair() != nullptr) {
    const ContactSizes wanted = contact_sizes(coarse, edges);
    has_contact_changed = !serves(refinement.contact, wanted.at_points, 1.35) ||
                          least_size(refinement.contact) < 0.6 * least_size(wanted.field);
    if (has_contact_changed) {
      refinement.contact = wanted.field;
      refinement.drop = model.pair()->interface().drop;
    }
  }
  bool has_changed = has_contact_changed || refinement.passes == 0;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    std::vector<mesh::FineSpot>& hot = refinement.hot[model.side(body)];
    hot.resize(has_contact_changed ? 0 : hot.size());
    const auto spot = is_adapted(model.problem(), model.meshed(body).body) && !has_contact_changed
                          ? hot_spot_size(coarse, body, refinement.contact, edges)
                          : std::nullopt;
    const mesh::SizeField present{hot, refinement.contact.direction, refinement.contact.elongation};
    // Where a life is asked for, a body without one gets less care.
    const bool matters =
        has_kinetics(model.meshed(body).body) || std::ranges::none_of(model.problem().bodies, has_kinetics);
    if (spot && hot.size() < (matters ? most_hot_spots : 1) &&
        (hot.empty() || !serves(present, {*spot}, dim == 2 ? 2 : 4))) {
      hot.push_back(*spot);
      has_changed = true;
    }
  }
  if (has_changed && model.pair() != nullptr) {
    refinement.most_gap = gap_within_reach(coarse);
  }
  refinement.passes += has_changed ? 1 : 0;
  return has_changed;
}

bool fit_to_hot_band(const Problem& problem, double x, int tries, Refinement& refinement) {
  const Body& body = problem.bodies[contact_of(problem).upper];
  if (!is_adapted(problem, body) || body.shape.is_solid()) {
    return false;
  }
  std::vector<std::array<double, 3>> places;
  for (const std::vector<int>& facet : body.shape.imported->faces.at(body.shape.near_face())) {
    std::ranges::transform(facet, std::back_inserter(places),
                           [&](int node) { return body.shape.imported->mesh.nodes[node]; });
  }
  const auto [left, right] = std::ranges::minmax(places);
  const double radius = (right[0] - left[0]) / std::pow(4, tries - 1);
  const double y =
      std::ranges::min(places, {}, [&](const auto& at) { return std::abs(at[0] - x) + 1e-3 * at[1]; })[1];
  refinement.contact.spots.push_back({{x, y - refinement.drop, 0}, radius, radius / 40});
  ++refinement.passes;
  return true;
}

template <int dim>
bool fit_to_last_cycle(const Evolution<dim>& coarse, Refinement& refinement) {
  if (coarse.model().pair() == nullptr) {
    return false;
  }
  const ContactSizes wanted = contact_sizes(coarse, find_contact_edges(coarse));
  if (serves(refinement.contact, wanted.at_points, 2)) {
    return false;
  }
  std::ranges::copy(wanted.field.spots, std::back_inserter(refinement.contact.spots));
  refinement.passes = most_passes;
  return true;
}

template <int dim>
bool fit_to_tolerance(const Evolution<dim>& coarse, const Evolution<dim>& fine, double& last_error,
                      Refinement& refinement) {
  const Model<dim>& model = fine.model();
  const std::vector<BodyResults> coarser = find_body_results(coarse);
  const std::vector<BodyResults> finer = find_body_results(fine);
  const bool has_edge = !find_contact_edges(fine).empty();
  double error = 0;
  for (std::size_t body = 0; body < model.body_count(); ++body) {
    const bool has_bound =
        !has_edge || (finer[body].summary.life && model.problem().damage.averaging_length > 0);
    if (has_bound && is_adapted(model.problem(), model.meshed(body).body) &&
        (finer[body].summary.life ||
         (dim == 2 && std::ranges::none_of(model.problem().bodies, has_kinetics)))) {
      error = std::max(error, std::log1p(error_of(finer[body], coarser[body])));
    }
  }
  // A stress with no bound gains as much at every level.
  const bool converges = error < 0.85 * std::exchange(last_error, error);
  const double factor = dim == 2 ? 2 : std::numbers::sqrt2;
  const double added = (unknowns_in(model) - unknowns_in(coarse.model())) * std::pow(factor, dim);
  const double closed =
      model.pair() == nullptr ? 0 : static_cast<double>((greatest_pressures(fine).array() > 0).count());
  // Friction doubles a point's unknowns in 3D. In 2D a stick zone's end moves a few points in each solve.
  const double most_closed = dim == 2                                                                 ? 800
                             : model.pair() != nullptr && model.pair()->interface().components() == 3 ? 1500
                                                                                                      : 3000;
  const double most_added = fine.now().solved.instants.size() > 1 ? 100'000 : 250'000;
  const bool is_affordable = added < most_added && closed * std::pow(factor, dim - 1) < most_closed;
  if (error <= std::log1p(model.problem().mesh.tolerance) || !converges || !is_affordable) {
    return false;
  }
  refinement.level *= factor;
  refinement.passes = most_passes;
  return true;
}

template bool fit_to_first_cycle(const Evolution<2>&, Refinement&);
template bool fit_to_first_cycle(const Evolution<3>&, Refinement&);
template bool fit_to_last_cycle(const Evolution<2>&, Refinement&);
template bool fit_to_last_cycle(const Evolution<3>&, Refinement&);
template bool fit_to_tolerance(const Evolution<2>&, const Evolution<2>&, double&, Refinement&);
template bool fit_to_tolerance(const Evolution<3>&, const Evolution<3>&, double&, Refinement&);

}  // namespace tribodamage::solver
