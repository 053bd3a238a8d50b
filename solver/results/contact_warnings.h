#pragma once

#include <fmt/format.h>

#include "solver/evolution/evolution.h"
#include "solver/problem/faces.h"
#include "solver/problem/summary.h"

namespace tribodamage::solver {

inline constexpr double micrometre = 1e-6;

/// The remedy for cells that are too large.
inline const char* finer_mesh(const Problem& problem, const Body& body) {
  return mesh::meshing_of(body.shape).is_generated || is_adapted(problem, body) ? "Raise mesh.refinement"
                                                                                : "Refine its mesh";
}

class Warnings {
 public:
  template <typename... Values>
  void add_if(bool condition, const char* code, fmt::format_string<Values...> message, Values&&... values) {
    if (condition) {
      list_.push_back({code, fmt::format(message, std::forward<Values>(values)...)});
    }
  }
  [[nodiscard]] const std::vector<Warning>& list() const { return list_; }

 private:
  std::vector<Warning> list_;
};

/// Where the contact of a finished run, or its wear, has left the model or the mesh.
template <int dim>
void check_contact(Warnings& warnings, const Evolution<dim>& evolution);

}  // namespace tribodamage::solver
