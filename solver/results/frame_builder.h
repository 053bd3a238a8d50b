#pragma once

#include <vector>

#include "solver/damage/cracks/cracks.h"
#include "solver/damage/life/sampled_chains.h"
#include "solver/evolution/evolution.h"
#include "solver/problem/frame.h"
#include "solver/results/drawn_cells.h"

namespace tribodamage::solver {

void append_cracks(Grid& grid, std::size_t body, const std::vector<Crack>& cracks);

/// Follows a run with the chain of every cell and the cracks, and hands them out as plain grids.
/// It has this rank's cells alone.
template <int dim>
class FrameBuilder {
 public:
  /// Without fields it follows only the cracks, and its grids are empty.
  FrameBuilder(const Evolution<dim>& evolution, bool has_fields);

  /// Brings the chains and cracks to the run's present cycle.
  [[nodiscard]] Frame frame();
  /// The fields of all bodies at one instant of the present cycle.
  [[nodiscard]] Grid fields_grid(std::size_t instant) const;
  [[nodiscard]] const std::vector<Crack>& cracks(std::size_t body) const { return bodies_[body].cracks; }

  /// For a checkpoint.
  void serialise(auto& archive) {
    for (std::size_t index = 0; BodyState & body : bodies_) {
      const IndexSet& cells = model_.meshed(index++).partition.cells;
      archive.as_whole([&](bool to_whole) { body.cells.resize(cells, to_whole); },
                       [&] { archive("cells", body.cells)("cracks", body.cracks); });
    }
  }

 private:
  struct BodyState {
    SampledChains cells;
    std::vector<Crack> cracks;
  };

  void catch_up(std::size_t body);
  [[nodiscard]] std::vector<mesh::Point<dim>> nodes(std::size_t body) const;
  void append_damage(Grid& volume, std::size_t body) const;
  void append_surface(Grid& surface, std::size_t body) const;

  const Evolution<dim>& evolution_;
  const Model<dim>& model_;
  bool has_fields_;
  std::vector<BodyState> bodies_;
  std::vector<DrawnCells<dim>> drawn_;
};

}  // namespace tribodamage::solver
