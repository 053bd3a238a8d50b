#include "solver/motion/reciprocating_motion.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "materials/base/failure.h"
#include "solver/contact/projection/contact_extent.h"
#include "solver/motion/sweep.h"
#include "solver/problem/faces.h"

namespace tribodamage::solver {
namespace {

/// How far the whole contact has slid in an increment: as far as the point that slipped least.
double gross_slip(const Tractions& tractions) {
  const std::vector<int> closed = tractions.closed();
  if (closed.empty()) {
    return tractions.shift;
  }
  const Vector slip = tractions.slip(closed);
  return std::clamp(0.0, slip.minCoeff(), slip.maxCoeff());
}

/// The lower body's wear in half an increment, as depths at the contact's points.
struct HalfIncrementWear {
  Vector profile;
  double shift = 0;
  double travel = 0;
};

Vector swept_volumes(const Interface& interface, const WearLine& line,
                     const std::vector<HalfIncrementWear>& halves) {
  const Eigen::Index row_size = std::ssize(line.x);
  Vector volumes = Vector::Zero(line.lengths.size());
  for (int point = 0; point < interface.size(); ++point) {
    const auto rows = line.across.empty() ? std::array{std::pair(0, 1.0), std::pair(0, 0.0)}
                                          : mesh::linear_weights(line.across, interface.y_of(point));
    for (const auto& [profile, shift, travel] : halves) {
      for (const auto& [row, weight] : rows) {
        if (const double volume = weight * profile[point] * interface.areas[point]; volume != 0) {
          add_swept_volume(interface.arcs[point], volume, line.x, shift, travel,
                           volumes.segment(row * row_size, row_size));
        }
      }
    }
  }
  return volumes;
}

}  // namespace

ReciprocatingMotion::ReciprocatingMotion(const Problem& problem, const Schedule& schedule,
                                         const ContactPair& pair, const mesh::Line& lower_nodes,
                                         double refinement, const mesh::Line& times)
    : settings_(problem.motion),
      pair_(pair),
      thickness_(problem.thickness),
      refinement_(refinement),
      stroke_(problem.motion),
      // Under a force some point always sticks, so the material stays.
      track_(pair.interface(),
             problem.motion.tangential_load && !pair.interface().is_line() ? mesh::Line() : lower_nodes),
      times_(times.empty() ? place_instants(problem, schedule) : times) {}

/// Close together after a reversal, while the stick zone shrinks, and before one, where the lower body's
/// damage and wear gather. In between they need only follow the loads.
mesh::Line ReciprocatingMotion::place_instants(const Problem& problem, const Schedule& schedule) const {
  std::vector<double> breaks = stroke_.reversals();
  double greatest_load = 0;
  Conditions most_loaded;
  for (const double share : {0.0, 0.5, 1.0}) {
    const double cycle = std::lerp(schedule.stages().front(), schedule.stages().back(), share);
    const std::vector<double> times = schedule.instants(cycle, refinement_ / 2, 1);
    for (std::size_t i = 0; i < times.size(); i += 2) {
      breaks.push_back(times[i]);
      const Conditions when = moment(cycle, settings_, times[i]);
      if (const double load = contact_of(problem).normal_load(when); load >= greatest_load) {
        greatest_load = load;
        most_loaded = when;
      }
    }
  }
  breaks.insert(breaks.end(), {0, settings_.period});
  std::ranges::sort(breaks);

  const ContactLoading loading = pair_.loading(most_loaded, Vector::Zero(pair_.interface().size()),
                                               {.sliding_speed = stroke_.way_per_cycle() / settings_.period});
  const ContactState sliding = pair_.contact().solve(loading, pair_.contact().apart(loading.unloaded));
  const double half_width = contact_extent(pair_.interface(), sliding.tractions.pressure).length / 2;
  const double give = 2 * pair_.contact().elastic_shift(sliding.tractions).cwiseAbs().maxCoeff();
  const auto duration = [&](double time) {
    const auto [from, to] = stroke_.way_from_and_to_reversal(time);
    double way = (from + to) / 4;
    if (!settings_.tangential_load && half_width > 0) {
      way = std::min({way, std::max(give, 1e-3 * half_width) / 3 + std::max(0.0, from - give),
                      half_width + 0.7 * std::min(from, to)});
    }
    return 1 / (std::abs(stroke_.rate(time)) / way + 4 / settings_.period) / refinement_;
  };
  return mesh::graded_line(breaks, duration);
}

Drive ReciprocatingMotion::drive_to(std::size_t instant) const {
  Drive drive{.speed_per_slip = 1 / (times_[instant] - times_[instant - 1]),
              .is_in_one_row = !pair_.body(upper).shape.is_solid()};
  if (settings_.tangential_load) {
    drive.tangential_load = stroke_.at(times_[instant]) / thickness_;
  } else {
    drive.shift = stroke_.at(times_[instant]) - stroke_.at(times_[instant - 1]);
  }
  return drive;
}

Vector ReciprocatingMotion::worn_gap(const SurfaceValues& depth, double shift) const {
  const Interface& interface = pair_.interface();
  Vector under = track_.at_points(depth[lower], shift);
  const auto& roughness = pair_.body(lower).roughness;
  for (int point = 0; roughness && point < interface.size(); ++point) {
    // The initial gap has the roughness as it lies at the start.
    const double y = interface.y_of(point);
    under[point] -=
        roughness->height(interface.x[point] - shift, y) - roughness->height(interface.x[point], y);
  }
  return depth[upper] + under;
}

/// The trapezoid rule gives an instant half the slip of the increment before it, and of the one after.
Vector ReciprocatingMotion::wear_per_pressure(std::size_t side, const Instant& forecast,
                                              const SolvedCycle& like, std::size_t increment,
                                              const Vector& depth) const {
  Conditions when = forecast.when;
  when.position[0] = side == lower ? -forecast.material_shift : 0;
  const Vector slip = like.instants[increment].contact.tractions.slip_size();
  const Vector speed = slip * drive_to(increment).speed_per_slip;
  return pair_.wear_factors(side, when, forecast.contact, depth, speed).cwiseProduct(slip) / 2;
}

SolvedCycle ReciprocatingMotion::run_cycle(double cycle, const SolvedCycle& like, SurfaceValues depth,
                                           double magnification) const {
  const Interface& interface = pair_.interface();
  const std::size_t last = times_.size() - 1;
  const auto shift_at = [&](std::size_t instant) { return like.instants[instant].material_shift; };
  SolvedCycle solved{.instants = {like.last()},
                     .wear = {Vector::Zero(interface.size()), Vector::Zero(track_.line().lengths.size())}};
  double lower_section = 0;
  std::vector<HalfIncrementWear> lower_wear;
  solved.instants.front().when = moment(cycle, settings_);
  for (std::size_t instant = 1; instant <= last; ++instant) {
    const Conditions when = moment(cycle, settings_, times_[instant]);
    const Vector gap = worn_gap(depth, shift_at(instant));
    const std::size_t next = instant % last + 1;
    const std::array increments{instant, next};
    const std::array travels{shift_at(instant - 1) - shift_at(instant), shift_at(next) - shift_at(next - 1)};
    const double half_width =
        contact_extent(interface, like.instants[instant].contact.tractions.pressure).length / 2;

    ContactLoading loading = pair_.loading(when, gap, drive_to(instant));
    Instant forecast = like.instants[instant];
    forecast.when = when;
    forecast.contact.friction = loading.coefficients(forecast.contact).friction;

    std::array<SurfaceValues, 2> wear;
    Vector own_wear = Vector::Zero(interface.size());
    for (std::size_t half = 0; half < 2; ++half) {
      wear[half] = {wear_per_pressure(upper, forecast, like, increments[half], depth[upper]),
                    wear_per_pressure(lower, forecast, like, increments[half], gap - depth[upper])};
      // What the lower surface loses is spread over its travel.
      const double spread =
          std::abs(travels[half]) > 4 * half_width ? 4 * half_width / std::abs(travels[half]) : 1;
      own_wear += magnification * (wear[half][upper] + spread * wear[half][lower]);
    }

    loading.coefficients = [&, unworn = loading.coefficients](const ContactState& state) {
      ContactCoefficients coefficients = unworn(state);
      coefficients.wear_per_pressure = own_wear;
      return coefficients;
    };
    const Instant& previous = solved.last();
    ContactState state = pair_.contact().solve(loading, previous.contact, &like.instants[instant].contact);

    for (std::size_t half = 0; half < 2; ++half) {
      SurfaceValues worn{wear[half][upper].cwiseProduct(state.tractions.pressure),
                         Vector::Zero(depth[lower].size())};
      if (wears(pair_.body(lower))) {
        const Vector profile = wear[half][lower].cwiseProduct(state.tractions.pressure);
        worn[lower] = track_.swept(profile, shift_at(instant), travels[half]);
        lower_section += profile.dot(interface.areas);
        lower_wear.push_back({profile, shift_at(instant), travels[half]});
      }
      solved.wear = advanced(solved.wear, 1, worn);
      depth = advanced(depth, magnification, worn);
    }
    const double material_shift = previous.material_shift + gross_slip(state.tractions);
    const double travel = previous.travel + state.tractions.shift;
    solved.instants.push_back({when, std::move(state), travel, material_shift});
  }

  solved.wear[lower] = depths_with_volume(lower_section, solved.wear[lower], track_.line().lengths, [&] {
    return swept_volumes(interface, track_.line(), lower_wear);
  });
  // Elastic give takes as much from one end of the stroke as from the other.
  const auto middle = [&](double Instant::*member) {
    const auto [low, high] = std::ranges::minmax_element(solved.instants, {}, member);
    return ((*low).*member + (*high).*member) / 2;
  };
  const double off_centre = settings_.tangential_load ? middle(&Instant::travel) : 0;
  const double drift = middle(&Instant::material_shift) - (middle(&Instant::travel) - off_centre);
  for (Instant& instant : solved.instants) {
    instant.travel -= off_centre;
    instant.material_shift -= drift;
  }
  return solved;
}

/// A forecast for the first cycle of a motion: the bodies pressed together, and at rest.
SolvedCycle ReciprocatingMotion::pressed_together(double cycle, const SurfaceValues& depth,
                                                  const SolvedCycle* before) const {
  Instant pressed = before != nullptr ? before->last() : Instant{};
  const ContactLoading loading =
      pair_.loading(moment(cycle, settings_), worn_gap(depth, pressed.material_shift), {});
  if (before == nullptr) {
    pressed.contact = pair_.contact().apart(loading.unloaded);
  }
  pair_.press(loading, refinement_, pressed.contact);
  return {.instants = std::vector(times_.size(), pressed)};
}

void ReciprocatingMotion::add_slip(SolvedCycle& cycle) const {
  const Interface& interface = pair_.interface();
  cycle.slip = {Vector::Zero(interface.size()), Vector::Zero(track_.line().lengths.size())};
  for (std::size_t i = 1; i < cycle.instants.size(); ++i) {
    const Instant& from = cycle.instants[i - 1];
    const Instant& to = cycle.instants[i];
    const Tractions& tractions = to.contact.tractions;
    const Vector slip = (tractions.pressure.array() > 0).select(tractions.slip_size(), 0);
    cycle.friction_energy += friction_work(from.contact, to.contact).dot(interface.areas);
    cycle.slip[upper] += slip;
    for (const auto& [start, end] : {std::pair(&from, &to), std::pair(&to, &from)}) {
      cycle.slip[lower] +=
          track_.swept(slip / 2, start->material_shift, end->material_shift - start->material_shift);
    }
  }
}

void ReciprocatingMotion::require_room(const SolvedCycle& cycle) const {
  if (!pair_.body(lower).shape.imported || track_.line().is_at_points) {
    return;
  }
  const mesh::Line& material = track_.line().x;
  for (const Instant& instant : cycle.instants) {
    const double length = contact_extent(pair_.interface(), instant.contact.tractions.pressure).length;
    for (const int point : instant.contact.tractions.closed()) {
      const double arc = pair_.interface().arcs[point];
      const double beyond = std::max(material.front() - arc + instant.material_shift,
                                     arc - instant.material_shift - material.back());
      if (beyond > std::max(1e-3 * (material.back() - material.front()), mesh::most_overrun * length)) {
        throw BadInput(settings_.stroke_speed ? "motion.speed" : "motion.amplitude",
                       fmt::format("takes the contact {:.3g} m past the end of the working surface of "
                                   "\"{}\". Shorten the stroke, or lengthen that body",
                                   beyond, pair_.body(lower).name));
      }
    }
  }
}

SolvedCycle ReciprocatingMotion::solve(double cycle, const WearStage& wear, const SolvedCycle* before) const {
  const bool any_wears = wears(pair_.body(upper)) || wears(pair_.body(lower));
  SolvedCycle solved;
  if (before != nullptr && any_wears && wear.cycles > 0) {
    const SolvedCycle jump = run_cycle(cycle - wear.cycles / 2, *before, wear.depth, wear.cycles);
    solved =
        wear.needs_fields ? run_cycle(cycle, jump, advanced(wear.depth, wear.cycles, jump.wear), 0) : jump;
    solved.wear = jump.wear;
  } else {
    const bool is_like = before != nullptr &&
                         std::ranges::equal(before->instants, times_, {},
                                            [](const Instant& instant) { return instant.when.cycle_time; });
    solved = run_cycle(cycle, is_like ? *before : pressed_together(cycle, wear.depth, before), wear.depth, 0);
    solved.settled = false;
    for (int repeat = 0; repeat < most_settling_cycles && !solved.settled; ++repeat) {
      SolvedCycle again = run_cycle(cycle, solved, wear.depth, 0);
      again.settled = repeats(solved, again);
      solved = std::move(again);
    }
  }
  if (wear.needs_fields) {
    add_slip(solved);
  }
  require_room(solved);
  return solved;
}

WearLine ReciprocatingMotion::wear_line(std::size_t side) const {
  return side == upper ? wear_line_at_points(pair_.interface()) : track_.line();
}

}  // namespace tribodamage::solver
