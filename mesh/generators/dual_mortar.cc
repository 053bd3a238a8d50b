#include "mesh/generators/dual_mortar.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <Eigen/LU>

#include "mesh/import/outer_facets.h"

namespace tribodamage::mesh {
namespace {

/// Of a facet. On less, its dual multipliers would extrapolate the master too far, and it has a constant one.
constexpr double least_cover = 0.5;
constexpr double least_weight = 1e-9;

/// Bⱼ at node k, in row k and column j.
template <int n>
Eigen::MatrixXd bernstein_at_nodes(const ReferenceElement<n>& element) {
  return Eigen::MatrixXd::NullaryExpr(element.size(), element.size(), [&](Eigen::Index k, Eigen::Index j) {
    const Point<n>& at = element.nodes[k];
    const Point<n>& own = element.nodes[j];
    const auto factor = [](double share, double own_share) { return std::pow(share, 2 * own_share); };
    const bool is_middle = (own.array() == 0.5).any();
    double value =
        element.kind != CellKind::triangle ? 1 : (is_middle ? 2 : 1) * factor(1 - at.sum(), 1 - own.sum());
    for (int d = 0; d < n; ++d) {
      value *= factor(at[d], own[d]);
      value *=
          element.kind == CellKind::triangle ? 1 : (own[d] == 0.5 ? 2 : 1) * factor(1 - at[d], 1 - own[d]);
    }
    return value;
  });
}

void add_weights(Weights& sum, double factor, const Weights& terms) {
  for (const auto& [node, weight] : terms) {
    sum[node] += factor * weight;
  }
}

template <int dim>
class DualMortar {
 public:
  explicit DualMortar(const std::vector<MortarFacet<dim>>& facets) : facets_(facets) {
    for (const MortarFacet<dim>& facet : facets) {
      if (!bases_.contains(facet.nodes.kind())) {
        const Eigen::MatrixXd values = bernstein_at_nodes(ReferenceElement<dim - 1>::of(facet.nodes.kind()));
        bases_[facet.nodes.kind()] = {values, values.inverse()};
      }
      for (const int node : facet.nodes) {
        around_[node].push_back(&facet);
      }
    }
    for (const MortarFacet<dim>& facet : facets) {
      for (const auto& [master, integrals] : facet.couplings) {
        set_free(master);
      }
      // The traction jumps at an edge, and one multiplier cannot serve both sides.
      for (const int node : facet.nodes) {
        if (!is_covered(facet) || !std::ranges::all_of(around_[node], [&](const auto* other) {
              return is_smooth(facet, *other);
            })) {
          set_free(node);
        }
      }
    }
  }

  /// With the nodes that its coefficient is made of.
  void set_free(int node) {
    const auto found = around_.find(node);
    if (found == around_.end()) {
      return;
    }
    const MortarFacet<dim>& facet = *found->second.front();
    for (const auto& [other, weight] :
         coefficient_of(facet, std::ranges::find(facet.nodes, node) - facet.nodes.begin())) {
      free_.insert(other);
    }
  }

  [[nodiscard]] std::map<int, Weights> ties() const {
    std::map<int, Equation> equations;
    for (const MortarFacet<dim>& facet : facets_) {
      add_equations(facet, equations);
    }
    std::map<int, Weights> all;
    for (const auto& [node, equation] : equations) {
      const MortarFacet<dim>& facet = *around_.at(node).front();
      const Eigen::Index k = std::ranges::find(facet.nodes, node) - facet.nodes.begin();
      Weights& weights = all[node];
      for (int j = 0; j < facet.nodes.size(); ++j) {
        const double share = bases_.at(facet.nodes.kind()).values(k, j);
        if (share > least_weight && free_.contains(facet.nodes[j])) {
          add_weights(weights, share, coefficient_of(facet, j));
        } else if (share > least_weight) {
          const Equation& other = equations.at(facet.nodes[j]);
          add_weights(weights, share / other.diagonal, other.terms);
        }
      }
      std::erase_if(weights, [](const auto& term) { return std::abs(term.second) < least_weight; });
      double sum = 0;
      std::ranges::for_each(weights, [&](const auto& term) { sum += term.second; });
      std::ranges::for_each(weights, [&](auto& term) { term.second /= sum; });
    }
    return all;
  }

 private:
  struct Bernstein {
    Eigen::MatrixXd values;  ///< takes the coefficients to the nodes
    Eigen::MatrixXd inverse;
  };
  /// diagonal × c = Σ weight × u.
  struct Equation {
    double diagonal = 0;
    Weights terms;
  };

  [[nodiscard]] static bool is_covered(const MortarFacet<dim>& facet) {
    return facet.mass.sum() >= least_cover * facet.area;
  }
  [[nodiscard]] static bool is_smooth(const MortarFacet<dim>& first, const MortarFacet<dim>& second) {
    return first.normal.dot(second.normal) > std::cos(sharp_angle);
  }

  /// cⱼ, from the facet's own nodes.
  [[nodiscard]] Weights coefficient_of(const MortarFacet<dim>& facet, Eigen::Index j) const {
    Weights weights;
    for (int k = 0; k < facet.nodes.size(); ++k) {
      if (const double weight = bases_.at(facet.nodes.kind()).inverse(j, k);
          std::abs(weight) > least_weight) {
        weights[facet.nodes[k]] = weight;
      }
    }
    return weights;
  }

  /// The tied nodes that take over the multipliers of a facet's free ones: its own, or else its neighbours'.
  [[nodiscard]] std::set<int> heirs_of(const MortarFacet<dim>& facet) const {
    std::set<int> heirs;
    const auto add_tied = [&](const MortarFacet<dim>& any) {
      std::ranges::copy_if(any.nodes, std::inserter(heirs, heirs.end()),
                           [&](int node) { return !free_.contains(node); });
    };
    if (add_tied(facet); !heirs.empty()) {
      return heirs;
    }
    for (const int node : facet.nodes) {
      for (const MortarFacet<dim>* other : around_.at(node)) {
        if (is_smooth(facet, *other)) {
          add_tied(*other);
        }
      }
    }
    return heirs;
  }

  void add_equations(const MortarFacet<dim>& facet, std::map<int, Equation>& equations) const {
    const Eigen::MatrixXd to_bernstein = bases_.at(facet.nodes.kind()).values.transpose();
    const Eigen::MatrixXd mass = to_bernstein * facet.mass * to_bernstein.transpose();
    const Eigen::VectorXd integrals = mass.rowwise().sum();
    // Only the sum of free nodes' multipliers counts, and Bernstein's have the same sum as the dual ones.
    const Eigen::MatrixXd to_dual =
        is_covered(facet) ? Eigen::MatrixXd(integrals.asDiagonal() * (mass.inverse() * to_bernstein))
                          : to_bernstein;
    Weights handed_on;
    for (int j = 0; j < facet.nodes.size(); ++j) {
      const bool is_free = free_.contains(facet.nodes[j]);
      Weights& terms = is_free ? handed_on : equations[facet.nodes[j]].terms;
      for (const auto& [master, coupling] : facet.couplings) {
        terms[master] += to_dual.row(j).dot(coupling);
      }
      if (is_free) {
        add_weights(handed_on, -integrals[j], coefficient_of(facet, j));
      } else {
        equations[facet.nodes[j]].diagonal += integrals[j];
      }
    }
    const std::set<int> heirs = heirs_of(facet);
    for (const int heir : heirs) {
      add_weights(equations[heir].terms, 1 / static_cast<double>(heirs.size()), handed_on);
    }
  }

  const std::vector<MortarFacet<dim>>& facets_;
  std::map<CellKind, Bernstein> bases_;
  std::map<int, std::vector<const MortarFacet<dim>*>> around_;  ///< each slave node
  std::set<int> free_;
};

bool leaves_set(const std::map<int, Weights>& ties, const std::vector<int>& set) {
  const auto is_within = [&](const auto& term) { return std::ranges::binary_search(set, term.first); };
  return std::ranges::any_of(ties, [&](const auto& tie) {
    return is_within(tie) && tie.second.size() > 1 && !std::ranges::all_of(tie.second, is_within);
  });
}

}  // namespace

template <int dim>
MortarFacet<dim>::MortarFacet(const CellNodes<dim - 1>& facet_nodes, const Point<dim>& outward,
                              double whole_area)
    : nodes(facet_nodes),
      normal(outward),
      area(whole_area),
      mass(Eigen::MatrixXd::Zero(nodes.size(), nodes.size())) {}

template <int dim>
void MortarFacet<dim>::add(const CellVector<dim - 1>& values, const CellNodes<dim - 1>& master_nodes,
                           const CellVector<dim - 1>& master_values, double weight) {
  mass += weight * values.lazyProduct(values.transpose());
  for (int k = 0; const int master : master_nodes) {
    couplings.try_emplace(master, CellVector<dim - 1>::Zero(nodes.size())).first->second +=
        weight * master_values[k++] * values;
  }
}

template <int dim>
std::map<int, Weights> dual_mortar_ties(const std::vector<MortarFacet<dim>>& facets,
                                        const std::vector<std::vector<int>>& closed) {
  DualMortar<dim> mortar(facets);
  for (;;) {
    std::map<int, Weights> ties = mortar.ties();
    const auto open = std::ranges::find_if(closed, [&](const auto& set) { return leaves_set(ties, set); });
    if (open == closed.end()) {
      return ties;
    }
    std::ranges::for_each(*open, [&](int node) { mortar.set_free(node); });
  }
}

template struct MortarFacet<2>;
template struct MortarFacet<3>;
template std::map<int, Weights> dual_mortar_ties(const std::vector<MortarFacet<2>>&,
                                                 const std::vector<std::vector<int>>&);
template std::map<int, Weights> dual_mortar_ties(const std::vector<MortarFacet<3>>&,
                                                 const std::vector<std::vector<int>>&);

}  // namespace tribodamage::mesh
