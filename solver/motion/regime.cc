#include "solver/motion/regime.h"

#include <algorithm>

namespace tribodamage::solver {
namespace {

Problem in_block(Problem problem, const DutyBlock& block) {
  problem.motion = block.motion;
  if (problem.contact) {
    problem.contact->normal_load = block.normal_load.value_or(problem.contact->normal_load);
    problem.contact->friction = block.friction.value_or(problem.contact->friction);
  }
  for (Body& body : problem.bodies) {
    body.temperature = block.temperature ? block.temperature : body.temperature;
  }
  return problem;
}

}  // namespace

std::vector<Regime> regimes_of(const Problem& problem) {
  if (problem.duty.empty()) {
    return {{problem, Schedule(problem, 0, problem.run.cycles)}};
  }
  std::vector<Regime> regimes;
  double time = 0;
  while (regimes.empty() || regimes.back().end() < problem.run.cycles) {
    const double begin = regimes.empty() ? 0 : regimes.back().end();
    const DutyBlock& block = problem.duty[regimes.size() % problem.duty.size()];
    const double end = std::min(begin + block.cycles, problem.run.cycles);
    Problem during = in_block(problem, block);
    during.motion.time_offset = time - begin * during.motion.period;
    time += (end - begin) * during.motion.period;
    regimes.push_back({during, Schedule(during, begin, end)});
  }
  return regimes;
}

}  // namespace tribodamage::solver
