// The opening of a run's report: when, where and how the bodies fail, and how sure that is.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "postproc/report/finished_run.h"
#include "postproc/summary/summary_names.h"
#include "postproc/summary/summary_table.h"
#include "postproc/text/readable.h"

namespace tribodamage::postproc {
namespace {

using solver::BodySummary;

std::string quoted_name(std::string_view name) {
  return fmt::format("“{}”", name);
}

std::string title_of(const solver::Problem& problem) {
  if (!problem.contact) {
    return "Run of " + quoted_name(problem.bodies.front().name);
  }
  constexpr std::array verbs{"resting", "sliding", "rolling", "reciprocating", "turning"};
  return fmt::format("{} {} on {}", quoted_name(problem.bodies[problem.contact->upper].name),
                     verbs.at(static_cast<std::size_t>(problem.motion.kind)),
                     quoted_name(problem.bodies[problem.contact->lower].name));
}

bool has_mean_life(const BodySummary& body) {
  return body.life && std::isfinite(body.life->mean);
}

class Words {
 public:
  explicit Words(const FinishedRun& run) : run_(&run), period_(common_period(run.problem)) {}

  [[nodiscard]] std::string headline() const {
    const std::vector<BodySummary>& bodies = run_->summary.bodies;
    const BodySummary& first = *std::ranges::min_element(
        bodies, {}, [](const BodySummary& body) { return has_mean_life(body) ? body.life->mean : Box::far; });
    const BodySummary& most_worn =
        *std::ranges::max_element(bodies, {}, [](const BodySummary& body) { return body.wear.max_depth; });
    std::string text;
    if (run_->summary.cycles < run_->problem.run.cycles) {
      text = fmt::format("The run ended early, after {} of its {}; the warnings say why. ",
                         readable::number(run_->summary.cycles), cycles_text(run_->problem.run.cycles));
    }
    if (has_mean_life(first)) {
      text += fmt::format("{} fails {}, after about {}.", quoted_name(first.name),
                          at_depth(first.life->depth), when(first.life->mean));
      for (const BodySummary& body : bodies) {
        if (body.part_life && body.part_life->b50 < 0.8 * first.life->mean) {
          text += fmt::format(" Counting every point, {} is as likely as not to have failed somewhere by {}.",
                              quoted_name(body.name), when(body.part_life->b50));
        }
      }
      return text;
    }
    const bool takes_damage =
        std::ranges::any_of(bodies, [](const BodySummary& body) { return body.life.has_value(); });
    if (most_worn.wear.max_depth > 0) {
      text += fmt::format("{} wears {} deep in {}. ", quoted_name(most_worn.name),
                          readable::length(most_worn.wear.max_depth), when(run_->summary.cycles));
    }
    return text + (takes_damage ? "Damage gives no finite mean life."
                                : "No material has kinetics, so no damage was computed.");
  }

  [[nodiscard]] std::string about(const BodySummary& body) const {
    std::string text = quoted_name(body.name) + ":";
    if (body.life) {
      text += life(body) + crack(body.crack);
    } else {
      text += fmt::format(" The von Mises stress peaks at {}, {}.", readable::stress(body.peak_von_mises),
                          at_depth(body.peak_von_mises_depth));
    }
    if (body.peak_temperature_rise >= 0.01) {
      text += fmt::format(" It gets up to {} above the ambient temperature.",
                          readable::temperature_rise(body.peak_temperature_rise));
    }
    if (body.wear.max_depth > 0) {
      text += fmt::format(" By the end it has lost {}, to a depth of {}.", readable::volume(body.wear.volume),
                          readable::length(body.wear.max_depth));
    }
    if (body.surface_layer && body.wear.max_depth > 0) {
      text += fmt::format(" On its worst face the surface layer is then worn out with a probability of {}.",
                          readable::percent(body.surface_layer->failure_probability));
    }
    return text;
  }

  [[nodiscard]] std::string certainty(const BodySummary& body) const {
    const solver::HotSpotLife& found = *body.life;
    std::string text = fmt::format("How sure the life of {} is: ", quoted_name(body.name));
    text += std::isfinite(found.error_estimate) ? fmt::format("its numerical error is estimated at {}.",
                                                              readable::percent(found.error_estimate))
                                                : "there is no estimate of its numerical error.";
    if (found.stress_sensitivity > 0) {
      text += fmt::format(" 1 % more stress would take {} off it.",
                          readable::percent(-std::expm1(-0.01 * found.stress_sensitivity)));
    }
    text += " The uncertainty of the constants is not included.";
    if (found.mean > run_->summary.cycles) {
      text += fmt::format(
          " It lies past the end of the run, at {}, so it assumes that the last cycle's rates go on.",
          cycles_text(run_->summary.cycles));
    }
    return text;
  }

 private:
  [[nodiscard]] std::string when(double cycles) const { return cycles_and_time(cycles, period_); }

  [[nodiscard]] std::string odds(double b10, double b50) const {
    if (!std::isfinite(b10)) {
      return "never reaches 10 %";
    }
    return fmt::format("is 10 % by {}, and {}", when(b10),
                       std::isfinite(b50) ? "50 % by " + when(b50) : "never reaches 50 %");
  }

  [[nodiscard]] std::string life(const BodySummary& body) const {
    const solver::HotSpotLife& found = *body.life;
    std::string text = has_mean_life(body)
                           ? fmt::format(" Its worst point lies {}, and has a mean life of {}.",
                                         at_depth(found.depth), when(found.mean))
                           : " Its worst point has no finite mean life.";
    text += fmt::format(" The chance that this point has failed {}.", odds(found.b10, found.b50));
    if (body.part_life) {
      text += fmt::format(" The chance of a failure anywhere in the body {}.",
                          odds(body.part_life->b10, body.part_life->b50));
    }
    return text;
  }

  [[nodiscard]] std::string crack(const solver::CrackSummary& first) const {
    constexpr std::array courses{"", "", ", and reaches the surface: pitting",
                                 ", and stays under the surface: delamination"};
    if (first.mode == solver::CrackMode::none) {
      return " No crack starts within the run.";
    }
    return fmt::format(" The first crack starts after {}, {}{}.", when(first.cycle),
                       at_depth(first.origin_depth), courses.at(static_cast<std::size_t>(first.mode)));
  }

  const FinishedRun* run_;
  double period_;
};

}  // namespace

void add_answers(const FinishedRun& run, Page& page) {
  const Words words(run);
  page.title = title_of(run.problem);
  page.answers = {words.headline()};
  for (const BodySummary& body : run.summary.bodies) {
    page.answers.push_back(words.about(body));
    if (has_mean_life(body)) {
      page.answers.push_back(words.certainty(body));
    }
  }
  std::vector<std::string> illustrative;
  for (const materials::Material* material : materials_in_use(run.problem)) {
    if (material->illustrative) {
      illustrative.push_back(quoted_name(material->name));
    }
  }
  if (!illustrative.empty()) {
    page.answers.front() += " The constants are illustrative.";
    page.warnings.push_back(
        {"illustrative",
         fmt::format("the constants of {} only show the method, so these results describe no real part",
                     fmt::join(illustrative, ", "))});
  }
  for (const solver::Warning& warning : run.summary.warnings) {
    page.warnings.push_back({warning.code, warning.message});
  }
}

}  // namespace tribodamage::postproc
