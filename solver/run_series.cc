#include "solver/run_series.h"

#include "solver/base/reuse.h"

namespace tribodamage::solver {

RunSeries::RunSeries() : reuse_(std::make_unique<Reuse>()) {}
RunSeries::~RunSeries() = default;

Summary RunSeries::simulate(const Problem& problem, Observer& observer) {
  const Reuse::Run run(*reuse_);
  return solver::simulate(problem, observer);
}

std::size_t RunSeries::reused() const {
  return reuse_->found();
}

std::size_t RunSeries::made() const {
  return reuse_->made();
}

}  // namespace tribodamage::solver
