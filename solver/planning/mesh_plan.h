#pragma once

#include <optional>

#include "mesh/shapes/meshing.h"
#include "solver/contact/projection/contact_extent.h"
#include "solver/motion/regime.h"
#include "solver/planning/refinement.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// How a case is to be meshed. Closed forms give the first guess, and coarse solves correct it.
class MeshPlan {
 public:
  /// Throws BadInput if the contact is too wide for its bodies, or never loaded.
  MeshPlan(const Problem& problem, const std::vector<Regime>& regimes);

  [[nodiscard]] mesh::Layout layout(std::size_t body, double refinement) const;
  [[nodiscard]] const mesh::ContactZone& zone() const { return zone_; }
  [[nodiscard]] const Refinement& refinement() const { return refinement_; }
  [[nodiscard]] Refinement& refinement() { return refinement_; }
  /// At the greatest load. Nothing for one body, or two flat ones.
  [[nodiscard]] const std::optional<Preview::Hertz>& hertz() const { return hertz_; }
  /// v a / (2κ) of the lower body at its fastest, if there is heat.
  [[nodiscard]] std::optional<double> peclet_number() const;
  /// Whether the contact line ends where a body does, so that the contact may reach its ends.
  [[nodiscard]] bool ends_at_body_edge() const { return ends_at_edge(zone_.reach); }

  /// Fits the plan to a solve's first contact and its farthest reach. Returns whether it changed.
  bool correct(const Extent& first, double farthest);
  /// For a contact that has run off the contact line. Returns whether there was room.
  bool widen();
  /// Makes the cells four times finer around a point. Returns whether the meshes allow that.
  bool narrow(double centre);

  /// For a checkpoint: what the coarse solves may have corrected.
  void serialise(auto& archive) {
    archive("zone", zone_)("farthest", farthest_)("cusps", cusps_)("refinement", refinement_);
  }

 private:
  [[nodiscard]] bool ends_at_edge(double reach) const;
  [[nodiscard]] std::ptrdiff_t count_bodies(bool mesh::Meshing::*trait) const;
  /// Null unless the body is adapted.
  [[nodiscard]] std::shared_ptr<const mesh::ImportedBody> refined(const Body& body, double refinement) const;
  void plan_flat(double load, double compliance);
  void set_zone(double centre, double half_width, double farthest);

  const Problem& problem_;
  std::optional<Preview::Hertz> hertz_;
  double limit_ = 0;  ///< of the contact's reach
  double farthest_ = 0;
  double largest_cell_ = std::numeric_limits<double>::infinity();
  double fastest_ = 0;                         ///< of the lower surface
  std::vector<mesh::Features> load_features_;  ///< of each body
  std::vector<double> cusps_;
  std::vector<double> rim_;  ///< of a rounded flat: where the flat ends, and where its contact does
  double elongation_ = 1;
  std::vector<double> turns_;  ///< the distances at which a reciprocation turns back
  std::vector<double> turning_points_;
  mesh::ContactZone zone_;
  Refinement refinement_;
};

}  // namespace tribodamage::solver
