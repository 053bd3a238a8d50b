#include "solver/damage/cracks.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <Eigen/LU>

#include "solver/damage/ridge.h"

namespace tribodamage::solver {
namespace {

/// In ln E. The ripple that the mesh leaves at a contact's edge is lower.
constexpr double least_prominence = 0.25;

Crack crack_from(const BodyDamage<2>& damage, const Damage& settings, const Vector& log_field,
                 const Peak<2>& origin, double cycle) {
  Crack crack{.summary = {.mode = origin.depth == 0 ? CrackMode::surface : CrackMode::delamination,
                          .cycle = cycle,
                          .origin_depth = damage.original_depth(origin, cycle),
                          .length = std::numeric_limits<double>::infinity()}};
  if (auto streamline = damage.grid.streamline(origin.depth)) {
    crack.path = *std::move(streamline);
    return crack;
  }
  const Landscape landscape{damage.grid.mesh(), damage.grid.locator(), log_field,
                            [&](const mesh::Location<2>& at) { return damage.grid.peaks().depth(at); }};
  Ridge ridge = trace_ridge(landscape, origin.location, -std::log(settings.crack_stop_fraction));
  if (origin.depth > 0 && ridge.reaches_surface) {
    crack.summary.mode = CrackMode::pitting;
  }
  crack.summary.length = ridge.length();
  crack.path = std::move(ridge.points);
  const Vector recession = damage.history.recession_at(cycle);
  for (mesh::Point<2>& point : crack.path) {
    point = damage.grid.columns()->receded(point, recession);
  }
  return crack;
}

/// Whether the path comes within a cell or so of the peak.
bool lies_on(const BodyDamage<2>& damage, const Peak<2>& peak, const Crack& crack) {
  constexpr double reach = 1.5;
  const mesh::Mesh<2>& mesh = damage.grid.mesh();
  if (std::isinf(crack.summary.length)) {
    return std::abs(damage.original_depth(peak, crack.summary.cycle) - crack.summary.origin_depth) <
           reach * mesh.jacobian(peak.location)(1, 1);
  }
  const Eigen::Matrix2d to_cells = mesh.jacobian(peak.location).inverse();
  const mesh::Point<2> position =
      damage.grid.columns()->receded(mesh.position(peak.location), damage.history.last().recession);
  for (std::size_t i = 1; i < crack.path.size(); ++i) {
    const mesh::Point<2> start = to_cells * (crack.path[i - 1] - position);
    const mesh::Point<2> along = to_cells * (crack.path[i] - crack.path[i - 1]);
    const double share = along.isZero() ? 0 : std::clamp(-start.dot(along) / along.squaredNorm(), 0.0, 1.0);
    if ((start + share * along).norm() < reach) {
      return true;
    }
  }
  return false;
}

}  // namespace

void find_new_cracks(const BodyDamage<2>& damage, const Damage& settings, std::vector<Crack>& cracks) {
  const double now = damage.history.last().cycle;
  // A quick screen. It takes the Bernoulli chain at its mean rate, hence the margin.
  const auto may_have_failed = [&](const Peak<2>& peak) {
    return damage.chain.failure_probability(std::exp(peak.value), now) >= settings.failure_probability / 2;
  };
  if (!may_have_failed(damage.hot_spot(now))) {
    return;
  }
  if (cracks.empty()) {
    const double cycle = hot_spot_distribution(damage).quantile(settings.failure_probability);
    if (cycle > now) {
      return;
    }
    // A chain that starts as failed has no exposure yet to show the way.
    const Vector field =
        log_exposure(cycle > 0 ? damage.history.at(cycle) : damage.history.records().front().rate);
    cracks.push_back(crack_from(damage, settings, field, damage.grid.peaks().highest(field), cycle));
  }

  if (settings.removes_material) {
    return;  // later cracks come off as particles
  }
  const auto is_cracked = [&](const Peak<2>& peak) {
    return std::ranges::any_of(cracks, [&](const Crack& crack) { return lies_on(damage, peak, crack); });
  };
  const Vector field = log_exposure(damage.history.last().exposure);
  std::vector<std::pair<double, Peak<2>>> starts;
  for (const Peak<2>& peak : damage.grid.peaks().prominent(field, least_prominence)) {
    if (!may_have_failed(peak) || is_cracked(peak)) {
      continue;
    }
    const auto& nodes = damage.grid.mesh().cells[peak.location.cell];
    const LifeDistribution life(
        damage.chain, damage.history.at_nodes({nodes.begin(), nodes.end()}), [&](const Vector& in_cell) {
          return std::exp(log_exposure(in_cell).dot(mesh::shape_values<2>(peak.location.reference)));
        });
    starts.emplace_back(life.quantile(settings.failure_probability), peak);
  }
  std::ranges::stable_sort(starts, {}, [](const auto& start) { return start.first; });
  for (const auto& [cycle, peak] : starts) {
    if (cycle <= now && !is_cracked(peak)) {
      cracks.push_back(crack_from(damage, settings, field, peak, cycle));
    }
  }
}

}  // namespace tribodamage::solver
