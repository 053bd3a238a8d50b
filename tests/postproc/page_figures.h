#pragma once

#include <cmath>
#include <sstream>
#include <string>
#include <vector>

// Reads report.html as its Save buttons do.
namespace tribodamage::postproc {

/// Empty if either mark is missing.
inline std::string text_between(const std::string& text, const std::string& opening,
                                const std::string& closing) {
  const std::size_t start = text.find(opening);
  const std::size_t end = start == std::string::npos ? start : text.find(closing, start + opening.size());
  return end == std::string::npos ? "" : text.substr(start + opening.size(), end - start - opening.size());
}

struct SavedFigure {
  struct Row {
    std::string label;
    std::vector<double> numbers;  ///< NaN for an empty field
  };

  /// Labels are as in the page, escaped.
  SavedFigure(const std::string& page, const std::string& name) {
    const std::string figure = text_between(page, "<figure data-name='" + name + "'>", "</figure>");
    svg = "<svg" + text_between(figure, "<svg", "</svg>") + "</svg>";
    std::istringstream lines(text_between(figure, "<pre hidden>", "</pre>"));
    std::getline(lines, heading);
    for (std::string line; std::getline(lines, line);) {
      const std::size_t end = line.starts_with("&quot;") ? line.rfind("&quot;,") + 6 : line.find(',');
      Row& row = rows.emplace_back(Row{.label = line.substr(0, end)});
      std::istringstream fields(line.substr(end + 1) + ',');
      for (std::string field; std::getline(fields, field, ',');) {
        row.numbers.push_back(field.empty() ? std::nan("") : std::strtod(field.c_str(), nullptr));
      }
    }
  }

  [[nodiscard]] std::vector<std::vector<double>> labelled(const std::string& label) const {
    std::vector<std::vector<double>> found;
    for (const Row& row : rows) {
      if (row.label == label && !std::isnan(row.numbers.front())) {
        found.push_back(row.numbers);
      }
    }
    return found;
  }

  std::string svg;
  std::string heading;
  std::vector<Row> rows;
};

}  // namespace tribodamage::postproc
