#pragma once

#include <map>
#include <vector>

#include "mesh/cells/mesh.h"

// A tie asks that ∫ ψ (u − u_master) = 0 over the slave facets, for each multiplier ψ. On a facet u = Σ cⱼ
// Bⱼ, where the Bⱼ are the quadratic functions after each middle one has given a quarter of itself to either
// vertex (Popp et al. 2012). They are Bernstein's, and so have a positive integral dⱼ over any part of it.
// With the dual multipliers, ∫ ψᵢ Bⱼ = dⱼ δᵢⱼ, each cⱼ follows from the master alone.
//
// A node that must stay free hands its multiplier to its neighbours. The multipliers then still sum to one,
// which is what passes a uniform traction.
namespace tribodamage::mesh {

/// The integrals over the part of a slave facet that the master covers.
template <int dim>
struct MortarFacet {
  MortarFacet(const CellNodes<dim - 1>& facet_nodes, const Point<dim>& outward, double whole_area);

  /// One quadrature point, with the shape functions of both sides.
  void add(const CellVector<dim - 1>& values, const CellNodes<dim - 1>& master_nodes,
           const CellVector<dim - 1>& master_values, double weight);

  CellNodes<dim - 1> nodes;
  Point<dim> normal;
  double area = 0;                               ///< of the whole facet
  Eigen::MatrixXd mass;                          ///< ∫ Nᵢ Nⱼ
  std::map<int, CellVector<dim - 1>> couplings;  ///< ∫ Nᵢ N, for each master node
};

/// The slave nodes that are tied, each with its weights on nodes that are not. A node in one of the `closed`
/// sets, which are in rising order, follows only nodes of that set, or a single node.
template <int dim>
std::map<int, Weights> dual_mortar_ties(const std::vector<MortarFacet<dim>>& facets,
                                        const std::vector<std::vector<int>>& closed);

}  // namespace tribodamage::mesh
