#include "mesh/generators/tied_pieces.h"

#include <algorithm>
#include <set>

#include <Eigen/LU>

#include "materials/base/failure.h"
#include "mesh/cells/facet_overlap.h"
#include "mesh/generators/dual_mortar.h"

namespace tribodamage::mesh {
namespace {

/// Of the smaller facet: an overlap that is only rounding.
constexpr double least_overlap = 1e-5;

/// Of facets of the mesh's boundary, with the gap that each pair may have.
using Tolerances = std::map<std::array<int, 2>, double>;

template <int dim>
class TieBuilder {
 public:
  explicit TieBuilder(CoarseMesh<dim>& coarse) : coarse_(coarse), mesh_(coarse.mesh), scratch_(coarse.mesh) {}

  void tie(const PieceTies& where, const std::vector<Face>& closed_faces) {
    for (const auto& [pieces, tolerances] : interfaces(where)) {
      integrate(tolerances);
    }
    std::vector<MortarFacet<dim>> slaves;
    slaves.reserve(slaves_.size());
    for (auto& [facet, slave] : slaves_) {
      slaves.push_back(std::move(slave));
    }
    remove_tied_facets();
    std::vector<std::vector<int>> closed(closed_faces.size());
    std::ranges::transform(closed_faces, closed.begin(), [&](Face face) { return mesh_.nodes_on(face); });
    coarse_.ties = dual_mortar_ties(slaves, closed);
    close_gaps();
  }

 private:
  using Facet = typename Mesh<dim>::BoundaryFace;

  /// For each two pieces, with the facets of the first piece first.
  [[nodiscard]] std::map<std::array<int, 2>, Tolerances> interfaces(const PieceTies& where) const {
    std::map<FacetNodes, int> by_corners;
    for (int index = 0; const Facet& facet : mesh_.boundary) {
      FacetNodes corners;
      for (const int vertex : facet.element().vertices) {
        corners.push_back(coarse_.from_file[facet.nodes[vertex]].begin()->first);
      }
      std::ranges::sort(corners);
      by_corners.emplace(corners, index++);
    }
    std::map<std::array<int, 2>, Tolerances> found;
    for (const FacingPair& pair : where.pairs) {
      std::array pieces{where.cell_pieces[pair.cells[0]], where.cell_pieces[pair.cells[1]]};
      std::array facets{by_corners.at(pair.facets[0]), by_corners.at(pair.facets[1])};
      if (pieces[0] > pieces[1]) {
        std::ranges::reverse(pieces);
        std::ranges::reverse(facets);
      }
      found[pieces][facets] = pair.tolerance;
    }
    return found;
  }

  /// The side with the smaller facets is the slave.
  void integrate(const Tolerances& tolerances) {
    constexpr std::array faces{Face::left, Face::right};
    std::array<std::set<int>, 2> sides;
    for (const auto& [facets, tolerance] : tolerances) {
      sides[0].insert(facets[0]);
      sides[1].insert(facets[1]);
    }
    std::vector<int> numbers;  // in the mesh, of the scratch's facets
    scratch_.boundary.clear();
    for (const int side : {0, 1}) {
      for (const int facet : sides[side]) {
        numbers.push_back(facet);
        scratch_.boundary.emplace_back(mesh_.boundary[facet]).side = faces[side];
      }
    }
    const std::array<SurfaceLocator<dim>, 2> surfaces{{{scratch_, {faces[0]}}, {scratch_, {faces[1]}}}};
    std::array<double, 2> mean_areas{};
    for (const int side : {0, 1}) {
      for (const int facet : surfaces[side].facets()) {
        double& area = areas_[numbers[facet]] = 0;
        for (const auto& [point, share] : surfaces[side].gauss_points(facet)) {
          area += share;
        }
        mean_areas[side] += area / static_cast<double>(sides[side].size());
      }
    }
    const int slave = mean_areas[1] < 0.99 * mean_areas[0] ? 1 : 0;
    for (const int facet : surfaces[slave].facets()) {
      std::map<int, std::vector<OverlapPoint<dim>>> by_master;
      for (const OverlapPoint<dim>& point :
           overlap_points<dim>(surfaces[slave], facet, surfaces[1 - slave], Point<dim>::Zero())) {
        by_master[numbers[point.other.facet]].push_back(point);
      }
      for (const auto& [master, points] : by_master) {
        const int own = numbers[facet];
        if (const auto pair = tolerances.find(slave == 0 ? std::array{own, master} : std::array{master, own});
            pair != tolerances.end()) {
          add_overlap(own, master, points, pair->second, surfaces[slave].centre(facet).normal);
        }
      }
    }
  }

  void add_overlap(int slave, int master, const std::vector<OverlapPoint<dim>>& points, double tolerance,
                   const Point<dim>& normal) {
    double area = 0;
    double gap = 0;
    for (const OverlapPoint<dim>& point : points) {
      area += point.area;
      gap += point.area * (point.own.position - point.other.position).norm();
    }
    if (area < least_overlap * std::min(areas_[slave], areas_[master]) || gap > tolerance * area) {
      return;
    }
    MortarFacet<dim>& facet =
        slaves_.try_emplace(slave, mesh_.boundary[slave].nodes, normal, areas_[slave]).first->second;
    for (const OverlapPoint<dim>& point : points) {
      facet.add(point.own.weights, mesh_.boundary[master].nodes, point.other.weights, point.area);
    }
    for (const int index : {slave, master}) {
      covered_[{mesh_.boundary[index].cell, mesh_.boundary[index].cell_side}] += area / areas_[index];
    }
  }

  void remove_tied_facets() {
    std::set<Face> emptied;
    std::erase_if(mesh_.boundary, [&](const Facet& facet) {
      const auto share = covered_.find({facet.cell, facet.cell_side});
      const bool is_tied = share != covered_.end() && share->second > 0.5;
      if (is_tied && facet.side != Face::rest) {
        emptied.insert(facet.side);
      }
      return is_tied;
    });
    std::ranges::for_each(mesh_.boundary, [&](const Facet& facet) { emptied.erase(facet.side); });
    if (!emptied.empty()) {
      throw BadInput("",
                     "a surface that the case names for it lies wholly between two of its pieces, which are "
                     "tied. Name an outer surface, or give the body a region with one of the pieces");
    }
  }

  /// Moves each tied node to where its tie puts it, or a rigid turn would strain a curved interface.
  /// None moves if that would crush a cell.
  void close_gaps() {
    for (const auto& [node, masters] : coarse_.ties) {
      Point<dim> move = Point<dim>::Zero();
      double reach = 0;
      for (const auto& [master, weight] : masters) {
        move += weight * (scratch_.nodes[master] - scratch_.nodes[node]);
        reach = std::max(reach, (scratch_.nodes[master] - scratch_.nodes[node]).norm());
      }
      if (move.norm() > 1e-10 * reach) {
        mesh_.nodes[node] += move;
      }
    }
    const auto has_moved = [&](int node) { return mesh_.nodes[node] != scratch_.nodes[node]; };
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      const auto is_crushed = [&](const auto& gauss) {
        return mesh_.jacobian({cell, gauss.point}).determinant() <
               0.3 * scratch_.jacobian({cell, gauss.point}).determinant();
      };
      if (std::ranges::any_of(mesh_.cells[cell], has_moved) &&
          std::ranges::any_of(mesh_.element(cell).gauss, is_crushed)) {
        mesh_.nodes = scratch_.nodes;
        return;
      }
    }
  }

  CoarseMesh<dim>& coarse_;
  Mesh<dim>& mesh_;
  Mesh<dim> scratch_;  ///< the mesh as it came, with the two sides of one interface for its boundary
  std::map<int, double> areas_;
  std::map<int, MortarFacet<dim>> slaves_;
  std::map<std::pair<int, int>, double> covered_;  ///< the tied share of a facet, by its cell and side
};

}  // namespace

template <int dim>
void tie_pieces(CoarseMesh<dim>& coarse, const PieceTies& where, const std::vector<Face>& closed_faces) {
  if (!where.pairs.empty()) {
    TieBuilder<dim>(coarse).tie(where, closed_faces);
  }
}

template void tie_pieces(CoarseMesh<2>&, const PieceTies&, const std::vector<Face>&);
template void tie_pieces(CoarseMesh<3>&, const PieceTies&, const std::vector<Face>&);

}  // namespace tribodamage::mesh
