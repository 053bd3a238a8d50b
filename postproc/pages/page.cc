#include "postproc/pages/page.h"

#include <algorithm>
#include <string_view>

#include <fmt/core.h>

#include "postproc/text/escaped.h"
#include "postproc/text/version.h"

namespace tribodamage::postproc {
namespace {

constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1c1c1c; background: white;
       max-width: 1240px; margin: 2rem auto; padding: 0 1.2rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; margin: 0 0 .8rem }
h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; border-bottom: 1px solid #ddd }
h3 { font-size: 1rem; margin: 1rem 0 .3rem }
#answer p, #warnings p { max-width: 54rem; margin: .6rem 0 }
#answer p:first-child { font-size: 1.15rem; font-weight: 600 }
#warnings p { background: #fff5e0; border-left: 4px solid #e69f00; padding: .4rem .8rem }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(520px, 100%), 1fr)); gap: .6rem 2rem }
figure { margin: 0; break-inside: avoid }
figure h3 { display: flex; gap: .4rem; align-items: baseline }
figure h3 span { flex: 1 }
svg { max-width: 100%; height: auto }
figcaption, footer { color: #555; font-size: .88rem }
footer { margin-top: 2rem }
button { font: inherit; font-size: .8rem; font-weight: 400; white-space: nowrap; cursor: pointer;
         color: #005a8e; background: white; border: 1px solid #b5c7d3; border-radius: 4px }
.table, pre { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
td { padding: .15rem 1.6rem .15rem 0; border-bottom: 1px solid #eee; vertical-align: top }
pre { font-size: .85rem; background: #f6f6f6; padding: .8rem }
@media print { button { display: none } }
</style>
)";

constexpr std::string_view script = R"(<script>
for (const button of document.querySelectorAll('figure button')) {
  button.addEventListener('click', () => {
    const figure = button.closest('figure');
    const [text, type] = button.value === 'svg'
        ? [new XMLSerializer().serializeToString(figure.querySelector('svg')), 'image/svg+xml']
        : [figure.querySelector('pre').textContent, 'text/csv'];
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], {type}));
    link.download = figure.dataset.name + '.' + button.value;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}
</script>
)";

std::string lines_markup(std::string_view text) {
  std::string markup;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    markup += markup_text(text.substr(0, end)) + '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return markup;
}

std::string markup(const Page::Figure& figure) {
  return fmt::format(
      "<figure data-name='{}'>\n<h3><span>{}</span><button value='svg'>Save SVG</button>"
      "<button value='csv'>Save CSV</button></h3>\n{}<pre "
      "hidden>{}</pre>\n<figcaption>{}</figcaption>\n</figure>\n",
      markup_text(figure.name), markup_text(figure.plot.title), figure.plot.svg(false),
      lines_markup(figure.plot.csv()), markup_text(figure.plot.caption));
}

std::string markup(const Page::Table& table) {
  std::string rows;
  for (const std::vector<std::string>& row : table.rows) {
    rows += "<tr>";
    for (const std::string& cell : row) {
      rows += fmt::format("<td>{}</td>", markup_text(cell));
    }
    rows += "</tr>\n";
  }
  return fmt::format("<h3>{}</h3>\n<div class='table'><table>\n{}</table></div>\n",
                     markup_text(table.heading), rows);
}

std::string markup(const Page::Listing& listing) {
  return fmt::format("<h2>{}</h2>\n<pre>{}</pre>\n", markup_text(listing.heading),
                     lines_markup(listing.text));
}

std::string markup(const Page::Warning& warning) {
  return fmt::format("<p><code>{}</code>: {}</p>\n", markup_text(warning.code), markup_text(warning.message));
}

std::string markup(const std::string& paragraph) {
  return fmt::format("<p>{}</p>\n", markup_text(paragraph));
}

/// Nothing, if there are no items.
template <class Item>
std::string section(std::string_view opening, const std::vector<Item>& items, std::string_view closing) {
  std::string text;
  for (const Item& item : items) {
    text += markup(item);
  }
  return items.empty() ? "" : fmt::format("{}\n{}{}\n", opening, text, closing);
}

}  // namespace

std::string Page::html() const {
  return fmt::format("{0}<title>{1}</title>\n</head>\n<body>\n<h1>{1}</h1>\n", head, markup_text(title)) +
         section("<section id='answer'>", answers, "</section>") +
         section("<section id='warnings'><h2>Warnings</h2>", warnings, "</section>") +
         section("<h2>Plots</h2><div class='figures'>", figures, "</div>") +
         section("<h2>In numbers</h2>", tables, "") + section("", listings, "") +
         fmt::format(
             "<footer>tribodamage {}. The numbers are in summary.json, in SI.</footer>\n{}</body>\n</html>\n",
             product_version(), script);
}

}  // namespace tribodamage::postproc
