#include "cases/run/on_ranks.h"

#include <iostream>
#include <optional>

#include <cblas.h>
#include <fmt/core.h>

#include "cases/cli/command/outcome.h"
#include "materials/base/failure.h"
#include "postproc/text/version.h"

namespace tribodamage::cases {
namespace {

/// Every rank takes each decision of a run for itself, so all must round alike.
void require_same_arithmetic(const solver::Ranks& ranks) {
  const std::string own =
      fmt::format("version {} on a {} processor", postproc::product_version(), openblas_get_corename());
  std::string first = own;
  ranks.from_first(first);
  if (own != first) {
    throw BadInput("", fmt::format("rank {} runs {}, and the first runs {}. Give mpirun machines of one kind",
                                   ranks.index(), own, first));
  }
}

}  // namespace

int exit_status_on_ranks(const std::string& command, const std::function<void(const solver::Ranks&)>& work) {
  const solver::Ranks ranks = solver::Ranks::join(command);
  std::optional<solver::RankFailure> failure;
  const Outcome own = outcome_of([&] {
    try {
      require_same_arithmetic(ranks);
      work(ranks);
      ranks.agree();
    } catch (const solver::RankFailure& elsewhere) {
      failure = elsewhere;
    }
  });
  if (own.status != 0) {
    failure = ranks.fail({own.status, own.report}, [&] { std::cerr << own.report; });
  }
  if (!failure) {
    solver::Ranks::leave();
    return 0;
  }
  // mpirun kills the others once a rank has ended so, and the first has still to tidy up and to speak.
  // MPI is not finalised, as HDF5 would then crash on a file that has failed to close.
  std::cerr << (ranks.is_first() ? failure->what() : "");
  ranks.agree();
  return failure->status();
}

}  // namespace tribodamage::cases
