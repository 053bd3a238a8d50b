#include "solver/contact/projection/facing.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "materials/base/failure.h"

namespace tribodamage::solver {
namespace {

/// Where the contact's matrices are dense. Of a larger surface, the points nearest to touching are taken.
constexpr std::size_t most_points = 4000;

/// The closest approach of one upper facet to the lower surface.
struct Clearance {
  int facet = 0;
  double gap = std::numeric_limits<double>::infinity();
  double rise = 0;  ///< the lower normal's part along the load
  double size = 0;
};

/// From the facet's nodes and centre, and from where the lower surface comes nearest to that. Where a face is
/// aside of the other surface, it gives the gap that it would have to that one's plane.
template <int dim>
std::vector<Clearance> clearances(const mesh::SurfaceLocator<dim>& above, const std::vector<int>& facets,
                                  const mesh::SurfaceLocator<dim>& below, double drop) {
  const mesh::Point<dim> offset = -drop * mesh::Point<dim>::Unit(dim - 1);
  std::vector<Clearance> found;
  for (const int facet : facets) {
    const auto& element = above.mesh().boundary[facet].element();
    const mesh::SurfacePoint<dim> centre = above.centre(facet);
    const mesh::SurfacePoint<dim> under = below.nearest(centre.position + offset);
    Clearance least{.facet = facet, .size = centre.size};
    const auto take = [&](const mesh::SurfacePoint<dim>& on, const mesh::SurfacePoint<dim>& foot) {
      const mesh::Point<dim> apart = on.position + offset - foot.position;
      const double gap = apart.dot(foot.normal);
      if (on.normal.dot(foot.normal) < -0.5 && gap < least.gap &&
          (apart - gap * foot.normal).norm() <= 0.3 * std::abs(gap) + 0.5 * centre.size) {
        least.gap = gap;
        least.rise = foot.normal[dim - 1];
      }
    };
    take(centre, under);
    for (const int vertex : element.vertices) {
      const mesh::SurfacePoint<dim> on = above.at(facet, element.nodes[vertex]);
      take(on, below.nearest(on.position + offset, under.facet));
    }
    if (std::isfinite(least.gap)) {
      found.push_back(least);
    }
  }
  return found;
}

/// How far the upper body can fall. Steep walls would make that a matter of rounding, so they are left out.
double free_fall(const std::vector<Clearance>& all) {
  double flattest = 0.1;
  for (const Clearance& clearance : all) {
    flattest = std::max(flattest, clearance.rise);
  }
  double fall = std::numeric_limits<double>::infinity();
  for (const Clearance& clearance : all) {
    fall = clearance.rise > flattest / 2 ? std::min(fall, clearance.gap / clearance.rise) : fall;
  }
  return fall;
}

/// Whether faces overlap that a lift would not part.
bool is_interference(const std::vector<Clearance>& all) {
  return std::ranges::any_of(all,
                             [](const Clearance& at) { return at.rise < 0.05 && at.gap < -1e-6 * at.size; });
}

}  // namespace

void refuse_unmet(const InterfaceNeeds& needs, int dim) {
  throw BadInput(
      "contact",
      fmt::format(
          "the working surfaces never meet: none of the upper one faces {}. Check which body "
          "is the upper one, their working_surface, and their rotation and translation",
          needs.lowers ? fmt::format("down onto the lower one, along {}", "xyz"[dim - 1]) : "the lower one"));
}

template <int dim>
FacingFacets find_facing(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                         const InterfaceNeeds& needs) {
  FacingFacets found;
  const auto leave_out = [&](int facet) {
    const auto& nodes = upper_body.mesh.boundary[facet].nodes;
    found.beyond.insert(nodes.begin(), nodes.end());
  };
  std::vector<int> within;
  for (const int facet : upper_body.working_surface.facets()) {
    const mesh::SurfacePoint<dim> centre = upper_body.working_surface.centre(facet);
    // A user's facet may be larger than the whole reach.
    const double reach = needs.reach + (upper_body.layout.refined ? centre.size / 2 : 0);
    if (std::hypot(centre.position.x(), dim == 3 ? centre.position.y() / needs.elongation : 0) > reach) {
      leave_out(facet);
    } else {
      within.push_back(facet);
    }
  }
  const auto measure = [&](double drop) {
    return clearances(upper_body.working_surface, within, lower_body.working_surface, drop);
  };
  const std::vector<Clearance> as_placed = measure(0);
  std::vector<Clearance> all = as_placed;
  for (int pass = 0; pass < 3 && needs.lowers; ++pass) {
    const double fall = free_fall(all);
    if (!std::isfinite(fall) || std::abs(fall) < 1e-9 * all.front().size) {
      found.drop = std::isfinite(fall) ? found.drop : fall;
      break;
    }
    found.drop += fall;
    all = measure(found.drop);
  }
  found.is_fit = is_interference(all) && is_interference(as_placed);
  if (found.is_fit) {
    found.drop = 0;
    all = as_placed;
  }
  if (all.empty() || !std::isfinite(found.drop)) {
    refuse_unmet(needs, dim);
  }
  std::ranges::stable_sort(all, {}, &Clearance::gap);
  std::set<int> nodes;
  for (const Clearance& clearance : all) {
    if ((needs.is_dense && nodes.size() >= most_points) || clearance.gap > needs.most_gap) {
      leave_out(clearance.facet);
    } else {
      const auto& own = upper_body.mesh.boundary[clearance.facet].nodes;
      nodes.insert(own.begin(), own.end());
      found.facets.push_back(clearance.facet);
    }
  }
  return found;
}

template FacingFacets find_facing(const MeshedBody<2>&, const MeshedBody<2>&, const InterfaceNeeds&);
template FacingFacets find_facing(const MeshedBody<3>&, const MeshedBody<3>&, const InterfaceNeeds&);

}  // namespace tribodamage::solver
