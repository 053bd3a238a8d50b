#include "cases/run/given_fields.h"
#include "cases/run/memory_check.h"
#include "cases/sweep/run_sweep.h"
#include "solver/run_series.h"

namespace tribodamage::cases {
namespace {

class LifeCollector : public solver::Observer {
 public:
  explicit LifeCollector(postproc::LifeRows& rows) : rows_(&rows) {}

  [[nodiscard]] bool wants_fields() const override { return false; }
  void on_row(std::string_view table, const std::vector<solver::HistoryValue>& row) override {
    if (table == solver::lives_table) {
      rows_->push_back(row);
    }
  }

 private:
  postproc::LifeRows* rows_;
};

}  // namespace

solver::Summary solve_point(Case& point, postproc::LifeRows& lives) {
  static solver::RunSeries series;  // one in each worker
  load_given_fields(point);
  // The check meshes the bodies once more, which is a fifth of a small point's work.
  if (point.problem.bodies.front().shape.is_solid() || point.problem.mesh.refinement > 1) {
    require_memory_for(point.problem);
  }
  LifeCollector collector(lives);
  return series.simulate(point.problem, collector);
}

}  // namespace tribodamage::cases
