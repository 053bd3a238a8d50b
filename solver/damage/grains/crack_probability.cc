#include "solver/damage/grains/crack_probability.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {

CrackProbability::CrackProbability(const RandomBody& body)
    : lattice_(body.lattice()), cells_along_(static_cast<int>(lattice_.map().arcs().size() / 2)) {
  const mesh::Mesh<2>& mesh = body.meshed().mesh;
  const mesh::Shape& shape = body.meshed().body.shape;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const mesh::Point<2> centre = mesh.position({cell, {0.5, 0.5}});
    const double depth = shape.depth_below(shape.near_face(), {centre.x(), centre.y()});
    const double arc = shape.arc_at(centre.x() / lattice_.stretch(depth));
    map_cells_.push_back(cell_of(lattice_.map().depths(), depth) * cells_along_ +
                         cell_of(lattice_.map().arcs(), arc));
  }
}

void CrackProbability::add(const Realisation& realisation) {
  complete_until_ = std::min(complete_until_, realisation.complete_until);
  std::vector<Run>& runs = runs_.emplace_back();
  for (std::size_t crack = 0; crack < realisation.cracks.size(); ++crack) {
    const std::size_t known = runs.size();
    for (const Grain& grain : realisation.cracked_grains[crack]) {
      const std::int32_t column = lattice_.map().passes() ? 0 : grain.column;
      if (runs.size() == known || runs.back().first.column != column) {
        runs.push_back({realisation.cracks[crack].summary.cycle, {column, grain.row}, grain.row});
      }
      runs.back().first.row = std::min(runs.back().first.row, grain.row);
      runs.back().last_row = std::max(runs.back().last_row, grain.row);
    }
  }
  runs.shrink_to_fit();
}

Vector CrackProbability::at(double cycle) const {
  const mesh::Line& arcs = lattice_.map().arcs();
  const mesh::Line& depths = lattice_.map().depths();
  const double size = lattice_.grains().size;
  const double margin = 1e-6 * size;  // a grain that only touches a cell is not in it
  Vector counts = Vector::Zero(cells_along_ * (std::ssize(depths) / 2));
  std::vector<const std::vector<Run>*> last_counted(counts.size());
  for (const std::vector<Run>& runs : runs_) {
    for (const Run& run : runs) {
      if (run.cycle > cycle) {
        break;
      }
      const double lost = lattice_.recession(run.first, cycle);
      const double lost_at_start = lattice_.recession(run.first, run.cycle);
      const int last_row = cell_of(depths, (run.last_row + 1) * size - lost_at_start - margin);
      const int first_column = cell_of(arcs, run.first.column * size + margin);
      const int last_column = cell_of(arcs, (run.first.column + 1) * size - margin);
      for (int row = cell_of(depths, run.first.row * size - lost + margin); row <= last_row; ++row) {
        for (int cell = row * cells_along_ + first_column; cell <= row * cells_along_ + last_column; ++cell) {
          counts[cell] += last_counted[cell] == &runs ? 0 : 1;
          last_counted[cell] = &runs;
        }
      }
    }
  }
  return counts(map_cells_) / std::max(1.0, static_cast<double>(runs_.size()));
}

}  // namespace tribodamage::solver
