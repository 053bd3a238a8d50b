#pragma once

#include <string>
#include <vector>

#include "postproc/pages/plot.h"

namespace tribodamage::postproc {

/// What report.html holds, in the order shown. Any text is safe.
struct Page {
  struct Warning {
    std::string code;
    std::string message;
  };
  struct Figure {
    std::string name;  ///< of the files that it is saved as, without their ending
    Plot plot;
  };
  struct Table {
    std::string heading;
    std::vector<std::vector<std::string>> rows;
  };
  struct Listing {
    std::string heading;
    std::string text;
  };

  std::string title = "Results";
  std::vector<std::string> answers;  ///< paragraphs, in plain words
  std::vector<Warning> warnings;
  std::vector<Figure> figures;
  std::vector<Table> tables;
  std::vector<Listing> listings;

  /// One file that asks for no other.
  [[nodiscard]] std::string html() const;
};

}  // namespace tribodamage::postproc
