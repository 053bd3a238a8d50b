#include "solver/damage/cracks/cracks.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <Eigen/LU>

namespace tribodamage::solver {
namespace {

/// In ln E. The ripple that the mesh leaves at a contact's edge is lower.
constexpr double least_prominence = 0.25;
constexpr std::size_t most_cracks = 100;

void trace(const BodyDamage<2>& damage, const Landscape<2>& landscape, const Peak<2>& origin, double drop,
           Crack& crack) {
  if (auto streamline = damage.grid.streamline({0, -origin.depth})) {
    crack.path = *std::move(streamline);
    return;
  }
  Ridge<2> ridge = trace_ridge(landscape, origin.location, drop);
  if (origin.depth > 0 && ridge.reaches_surface) {
    crack.summary.mode = CrackMode::pitting;
  }
  crack.summary.length = ridge.length();
  crack.path = std::move(ridge.points);
  const Vector recession = damage.history.recession_at(crack.summary.cycle);
  for (mesh::Point<2>& point : crack.path) {
    point = damage.grid.mover().receded(point, recession);
  }
}

/// In a passing body it is the ridge of the cross-section, drawn along the whole body.
void trace(const BodyDamage<3>& damage, Landscape<3> landscape, const Peak<3>& origin, double drop,
           Crack& crack) {
  RidgeSurface surface{.length = crack.summary.length};
  if (damage.grid.streamline(mesh::Point<3>::Zero())) {
    landscape.plane << mesh::Point<3>::UnitY(), mesh::Point<3>::UnitZ();
    const Ridge<3> ridge = trace_ridge(landscape, origin.location, drop);
    std::vector<std::vector<mesh::Point<3>>> sections;
    for (const mesh::Point<3>& point : ridge.points) {
      const std::vector<mesh::Point<3>> line = damage.grid.streamline(point).value();
      sections.resize(line.size());
      for (std::size_t i = 0; i < line.size(); ++i) {
        sections[i].push_back(line[i]);
      }
    }
    for (std::size_t i = 1; i < sections.size(); ++i) {
      add_strip(sections[i - 1], sections[i], surface.triangles);
    }
    surface.reaches_surface = ridge.reaches_surface;
  } else {
    surface = trace_ridge_surface(landscape, origin.location, drop);
  }
  if (origin.depth > 0 && surface.reaches_surface) {
    crack.summary.mode = CrackMode::pitting;
  }
  crack.summary.length = surface.length;
  crack.sheet = std::move(surface.triangles);
}

template <int dim>
Crack crack_from(const BodyDamage<dim>& damage, const Damage& settings, const Vector& log_field,
                 const Peak<dim>& origin, double cycle) {
  Crack crack{.summary = {.mode = origin.depth == 0 ? CrackMode::surface : CrackMode::delamination,
                          .cycle = cycle,
                          .origin_depth = damage.original_depth(origin, cycle),
                          .length = std::numeric_limits<double>::infinity()}};
  trace(damage,
        Landscape<dim>{damage.grid.mesh(), damage.grid.locator(), log_field,
                       [&](const mesh::Location<dim>& at) { return damage.grid.peaks().depth(at); }},
        origin, -std::log(settings.crack_stop_fraction), crack);
  return crack;
}

/// Whether the crack comes within a cell or so of the peak.
template <int dim>
bool lies_on(const BodyDamage<dim>& damage, const Peak<dim>& peak, const Crack& crack) {
  constexpr double reach = 1.5;
  const mesh::Mesh<dim>& mesh = damage.grid.mesh();
  const Eigen::Matrix<double, dim, dim> to_cells = mesh.edges(peak.location.cell).inverse();
  mesh::Point<dim> position = mesh.position(peak.location);
  const auto is_near = [&](const mesh::Point<dim>& from, const mesh::Point<dim>& to) {
    const mesh::Point<dim> start = to_cells * (from - position);
    const mesh::Point<dim> along = to_cells * (to - from);
    const double share = along.isZero() ? 0 : std::clamp(-start.dot(along) / along.squaredNorm(), 0.0, 1.0);
    return (start + share * along).norm() < reach;
  };
  if constexpr (dim == 3) {
    if (const auto line = damage.grid.streamline(position)) {
      position =
          line->size() > 2 ? (*line)[line->size() / 2] : mesh::Point<3>((line->front() + line->back()) / 2);
    }
    return std::ranges::any_of(crack.sheet, [&](const Triangle& corners) {
      return is_near(corners[0], corners[1]) || is_near(corners[1], corners[2]) ||
             is_near(corners[2], corners[0]);
    });
  } else {
    if (std::isinf(crack.summary.length)) {
      return std::abs(damage.original_depth(peak, crack.summary.cycle) - crack.summary.origin_depth) *
                 to_cells(1, 1) <
             reach;
    }
    position = damage.grid.mover().receded(position, damage.history.last().recession);
    return std::ranges::adjacent_find(crack.path, is_near) != crack.path.end();
  }
}

}  // namespace

template <int dim>
void find_new_cracks(const BodyDamage<dim>& damage, const Damage& settings, std::vector<Crack>& cracks) {
  const double now = damage.history.last().cycle;
  // A quick screen. It takes the Bernoulli chain at its mean rate, hence the margin.
  const auto may_have_failed = [&](const Peak<dim>& peak) {
    return damage.chain.failure_probability(std::exp(peak.value), now) >= settings.failure_probability / 2;
  };
  // Wear may have carried off what failed between two frames.
  const auto hottest = std::ranges::max_element(
      damage.history.records(), {},
      [&](const ExposureHistory::Record& record) { return damage.grid.peaks().greatest(record.exposure); });
  if (!may_have_failed(damage.grid.peaks().highest(log_exposure(hottest->exposure)))) {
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
    const Peak<dim> origin = damage.grid.peaks().highest(field);
    cracks.push_back(crack_from(damage, settings, damage.grid.partition().nodes.whole(field), origin, cycle));
  }

  if (settings.removes_material) {
    return;  // later cracks come off as particles
  }
  const auto is_cracked = [&](const Peak<dim>& peak) {
    return std::ranges::any_of(cracks, [&](const Crack& crack) { return lies_on(damage, peak, crack); });
  };
  const Vector field = log_exposure(damage.history.last().exposure);
  std::vector<std::pair<double, Peak<dim>>> starts;
  for (const Peak<dim>& peak : damage.grid.peaks().prominent(field, least_prominence)) {
    if (!may_have_failed(peak) || is_cracked(peak)) {
      continue;
    }
    const auto& nodes = damage.grid.mesh().cells[peak.location.cell];
    const LifeDistribution life(
        damage.chain, damage.history.at_nodes(damage.grid.partition().nodes, nodes),
        [&](const Vector& in_cell) {
          return std::exp(log_exposure(in_cell).dot(damage.grid.mesh().weights(peak.location)));
        });
    starts.emplace_back(life.quantile(settings.failure_probability), peak);
  }
  std::ranges::stable_sort(starts, {}, [](const auto& start) { return start.first; });
  // Every rank traces every crack, so a crack runs on across their borders.
  const Vector whole_field = starts.empty() ? Vector() : damage.grid.partition().nodes.whole(field);
  for (const auto& [cycle, peak] : starts) {
    if (cycle <= now && cracks.size() < most_cracks && !is_cracked(peak)) {
      cracks.push_back(crack_from(damage, settings, whole_field, peak, cycle));
    }
  }
}

template void find_new_cracks(const BodyDamage<2>&, const Damage&, std::vector<Crack>&);
template void find_new_cracks(const BodyDamage<3>&, const Damage&, std::vector<Crack>&);

}  // namespace tribodamage::solver
