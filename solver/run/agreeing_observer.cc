#include "solver/run/agreeing_observer.h"

#include "materials/base/failure.h"

namespace tribodamage::solver {

void AgreeingObserver::on_progress(std::string_view activity, double fraction) {
  bool stops = false;
  try {
    own_.on_progress(activity, fraction);
  } catch (const Interrupted&) {
    stops = true;
  }
  if (ranks_.any(stops)) {
    throw Interrupted();
  }
}

void AgreeingObserver::on_checkpoint(Occasion occasion, const std::vector<Array>& checkpoint) {
  if (ranks_.is_first()) {
    own_.on_checkpoint(occasion, checkpoint);
  }
  ranks_.agree();
}

void copy_from_first(const Ranks& ranks, std::vector<Array>& checkpoint) {
  checkpoint.resize(static_cast<std::size_t>(ranks.greatest(static_cast<double>(checkpoint.size()))));
  for (Array& array : checkpoint) {
    ranks.from_first(array.name);
    ranks.from_first(array.values);
  }
}

}  // namespace tribodamage::solver
