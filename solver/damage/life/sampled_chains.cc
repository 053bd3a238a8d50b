#include "solver/damage/life/sampled_chains.h"

#include <limits>
#include <utility>

namespace tribodamage::solver {

SampledChains::SampledChains(const materials::DamageChain& chain, const IndexSet& nodes, SparseRows to_points,
                             Matrix weights)
    : chain_(chain),
      nodes_(nodes),
      weights_(std::move(weights)),
      exposure_(Vector::Zero(weights_.cols())),
      life_(Vector::Constant(weights_.cols(), std::numeric_limits<double>::infinity())),
      states_(Vector::Map(chain.initial().data(), chain.states()).replicate(1, weights_.cols())),
      states_exposure_(exposure_) {
  to_points_.swap(to_points);  // Eigen's sparse matrices do not move
  weights_.array().rowwise() /= weights_.colwise().sum().eval().array();
}

void SampledChains::resize(const IndexSet& samples, bool to_whole) {
  for (Vector* values : {&exposure_, &life_, &states_exposure_}) {
    samples.resize(*values, to_whole);
  }
  samples.resize(states_, to_whole);
}

Vector SampledChains::averaged(const Vector& nodal_exposure) const {
  const Vector at_points = exponentials(to_points_ * nodes_.whole(log_exposure(nodal_exposure)));
  return at_points.reshaped(weights_.rows(), weights_.cols()).cwiseProduct(weights_).colwise().sum();
}

Vector SampledChains::greatest(const Vector& field) const {
  return Vector(to_points_ * nodes_.whole(field))
      .reshaped(weights_.rows(), weights_.cols())
      .colwise()
      .maxCoeff();
}

void SampledChains::advance_states(const ExposureHistory& history, double cycle) {
  cycle = chain_cycle(chain_, cycle);
  if (cycle <= states_cycle_) {
    return;
  }
  if (history.last().recession.size() > 0) {
    // Other material has come to each sample, and only its total exposure is known.
    states_.colwise() = Vector::Map(chain_.initial().data(), chain_.states());
    states_exposure_.setZero();
    states_cycle_ = 0;
  }
  const Vector exposure = averaged(history.at(cycle)).cwiseMax(states_exposure_);
  for (Eigen::Index sample = 0; sample < exposure.size(); ++sample) {
    chain_.advance({states_.col(sample).data(), static_cast<std::size_t>(states_.rows())},
                   exposure[sample] - states_exposure_[sample], cycle - states_cycle_);
  }
  states_cycle_ = cycle;
  states_exposure_ = exposure;
}

void SampledChains::catch_up(const ExposureHistory& history) {
  const double to_failure = materials::DamageChain::mean_exposure_left(chain_.initial());
  for (const ExposureHistory::Record& record : history.records()) {
    const double to = record.cycle;
    if (to <= cycle_seen_) {
      continue;
    }
    const double from = std::exchange(cycle_seen_, to);
    const Vector exposure = averaged(record.exposure);
    for (Eigen::Index sample = 0; sample < exposure.size(); ++sample) {
      if (exposure_[sample] < to_failure && exposure[sample] >= to_failure) {
        life_[sample] =
            std::lerp(from, to, (to_failure - exposure_[sample]) / (exposure[sample] - exposure_[sample]));
      }
    }
    exposure_ = exposure;
    // The Poisson chain needs only the total. The Bernoulli chain needs how it was spread.
    if (chain_.kind() == materials::ChainKind::bernoulli) {
      advance_states(history, to);
    }
  }
  advance_states(history, history.last().cycle);
  const Vector cycles_left = (to_failure - exposure_.array()) / averaged(history.last().rate).array();
  life_ = (exposure_.array() < to_failure).select(history.last().cycle + cycles_left.array(), life_);
}

}  // namespace tribodamage::solver
