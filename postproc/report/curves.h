#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "postproc/pages/page.h"
#include "postproc/report/results_reader.h"

// From the stored tables to curves.
namespace tribodamage::postproc {

/// The rows whose `column` has that value.
ResultsReader::Table rows_with(const ResultsReader::Table& table, const std::string& column, double value);

/// The rows of the first cycle in a table, and of at most `later` others, the last among them.
std::vector<ResultsReader::Table> by_cycle(const ResultsReader::Table& table, std::size_t later);

/// Cuts a curve down to `least` ≤ x ≤ `most`, with one more point at each end.
void trim(Plot::Series& series, double least, double most);

/// Unless it has no data. A long curve is thinned, keeping its peaks and troughs.
void add_figure(Page& page, std::string name, Plot plot);

/// The colours for a row of times, with the last in black.
int colour_in_time(std::size_t index, std::size_t count);

}  // namespace tribodamage::postproc
