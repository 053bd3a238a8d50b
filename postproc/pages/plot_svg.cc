// Plot::svg. Sizes are in pixels, and the text stays legible at the width of a journal's column.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string_view>

#include <fmt/core.h>

#include "postproc/pages/plot.h"
#include "postproc/pages/plot_scale.h"
#include "postproc/text/escaped.h"

namespace tribodamage::postproc {
namespace {

constexpr double letter = 8;  ///< a generous mean width
constexpr double line_height = 21;

/// Okabe and Ito's colours, which the colour-blind tell apart.
constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};

constexpr int shades = 48;
constexpr int no_shade = -1;

/// From light to dark, so that it survives printing in grey.
std::string shade_colour(int shade) {
  constexpr std::array<std::array<double, 3>, 6> stops{
      {{243, 239, 224}, {246, 212, 122}, {240, 150, 60}, {209, 70, 47}, {140, 29, 79}, {59, 18, 96}}};
  if (shade == no_shade) {
    return "#bbbbbb";
  }
  const double place = shade * (stops.size() - 1.0) / (shades - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t k = 0; k < 3; ++k) {
    colour +=
        fmt::format("{:02x}", std::lround(std::lerp(stops[below][k], stops[below + 1][k], place - below)));
  }
  return colour;
}

double text_width(std::string_view text) {
  // Characters of three bytes or more are mostly the wide ones of East Asia.
  double width = 0;
  for (const unsigned char byte : text) {
    width += byte >= 0xE3 ? 2 * letter : (byte & 0xC0) == 0x80 ? 0 : letter;
  }
  return width;
}

std::string text_at(double x, double y, std::string_view anchor, std::string_view markup,
                    std::string_view attributes = "") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'{}>{}</text>\n", x, y, anchor, attributes,
                     markup);
}

/// Smaller than the rest, if it is too long for its `room`.
std::string fitted_text(double x, double y, std::string_view anchor, std::string_view text, double room) {
  const double width = 0.92 * text_width(text);
  return text_at(x, y, anchor, markup_text(text),
                 width > room ? fmt::format(" font-size='{:.1f}'", 15 * room / width) : "");
}

std::vector<double> coordinates(const Plot& plot, std::size_t axis) {
  std::vector<double> values;
  for (const Plot::Series& series : plot.series) {
    const std::vector<double>& own = axis == 0 ? series.x : series.y;
    values.insert(values.end(), own.begin(), own.end());
  }
  for (const Plot::Cell& cell : plot.cells) {
    for (const Plot::Point& corner : cell.outline) {
      values.push_back(corner.at(axis));
    }
  }
  return values;
}

double label_width(const std::vector<PlotScale::Tick>& ticks) {
  return ticks.empty() ? 0 : letter * std::ranges::max(ticks, {}, &PlotScale::Tick::characters).characters;
}

using Pixels = std::vector<Plot::Point>;

std::string path_through(const Pixels& pixels) {
  std::string path;
  bool drawing = false;
  for (const auto& [x, y] : pixels) {
    const bool shown = std::isfinite(x) && std::isfinite(y);
    if (shown) {
      path += fmt::format("{}{:.1f},{:.1f}", drawing ? ' ' : 'M', x, y);
    }
    drawing = shown;
  }
  return path;
}

std::string drawn(const Plot::Series& series, const Pixels& pixels) {
  using enum Plot::Style;
  const Plot::Style style = series.style;
  const std::string_view colour = palette.at(series.colour % palette.size());
  const auto stroke = [&](std::string_view paint, double width) {
    return fmt::format("<path fill='none' stroke='{}' stroke-width='{}' {} d='{}'/>\n", paint, width,
                       style == dashed   ? "stroke-dasharray='6 4'"
                       : style == dotted ? "stroke-dasharray='2 2.5'"
                                         : "stroke-linecap='round'",
                       path_through(pixels));
  };
  if (style == bold) {
    return stroke("white", 4.4) + stroke(colour, 2.6);
  }
  if (style != dots && style != rings && style != marked) {
    return stroke(colour, style == fine ? 0.8 : 1.7);
  }
  std::string marks;
  for (const auto& [x, y] : pixels) {
    if (std::isfinite(x) && std::isfinite(y)) {
      marks += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}'/>", x, y, style == marked ? 1.8 : 3);
    }
  }
  return fmt::format("{}<g stroke='{}' fill='{}'>{}</g>\n", style == marked ? stroke(colour, 1.4) : "",
                     colour, style == rings ? "white" : colour, marks);
}

class Drawing {
 public:
  Drawing(const Plot& plot, bool with_title)
      : plot_(&plot),
        across_(plot.x, coordinates(plot, 0), plot.cells.empty()),
        up_(plot.y, coordinates(plot, 1), plot.cells.empty()),
        top_(with_title ? 44 : 16) {
    if (plot.to_scale) {
      const double pixels = std::min(width_ / across_.extent(), 420 / up_.extent());
      width_ = std::max(pixels * across_.extent(), 40.0);
      height_ = std::max(pixels * up_.extent(), 40.0);
    }
    left_ = 42 + label_width(up_ticks());
    page_ = {left_ + width_ + 32, top_ + height_ + 54};
    if (with_title) {
      body_ += fitted_text(left_, 26, "start", plot.title, width_);
    }
    draw_axes();
    if (!plot.cells.empty()) {
      draw_cells();
    }
    for (const Plot::Series& series : plot.series) {
      Pixels pixels(series.x.size());
      std::ranges::transform(series.x, series.y, pixels.begin(), [&](double x, double y) {
        return pixel({x, y});
      });
      inside_ += drawn(series, pixels);
    }
    draw_legend();
  }

  [[nodiscard]] std::string svg() const {
    // The name says what it clips to, so plots in one page cannot disturb each other.
    const std::string frame =
        fmt::format("x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}'", left_, top_, width_, height_);
    const std::string name = fmt::format("frame_{:.1f}_{:.1f}_{:.1f}_{:.1f}", left_, top_, width_, height_);
    const bool clipped = plot_->x.range || plot_->y.range;
    return fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0:.0f}' height='{1:.0f}' viewBox='0 0 {0:.0f} "
        "{1:.0f}' "
        "font-family='Helvetica, Arial, sans-serif' font-size='15' stroke-linejoin='round' role='img' "
        "aria-label='{2}'>\n<rect width='{0:.0f}' height='{1:.0f}' fill='white'/>\n{3}"
        "<clipPath id='{4}'><rect {5}/></clipPath>\n<g{6}>\n{7}</g>\n<rect {5} fill='none' "
        "stroke='black'/>\n</svg>\n",
        page_[0], page_[1], markup_text(plot_->title), body_, name, frame,
        clipped ? fmt::format(" clip-path='url(#{})'", name) : "", inside_);
  }

 private:
  [[nodiscard]] Plot::Point pixel(const Plot::Point& point) const {
    return {left_ + (width_ * across_(point[0])), top_ + (height_ * (1 - up_(point[1])))};
  }

  [[nodiscard]] std::vector<PlotScale::Tick> up_ticks() const {
    return up_.ticks(std::clamp(static_cast<int>(height_ / 32), 2, 9));
  }

  void draw_upright(double x, double centre, std::string_view text, double room) {
    body_ +=
        fmt::format("<g transform='rotate(-90)'>{}</g>\n", fitted_text(-centre, x, "middle", text, room));
  }

  void draw_axes() {
    const double bottom = top_ + height_;
    int intervals = 9;
    while (intervals > 2 && intervals * (label_width(across_.ticks(intervals)) + 12) > width_) {
      --intervals;
    }
    std::string grid;
    std::string marks;
    for (const PlotScale::Tick& tick : across_.ticks(intervals)) {
      const double x = pixel({tick.value, 1})[0];
      marks += fmt::format("M{:.1f} {:.1f}v{}", x, bottom, tick.markup.empty() ? 3 : 5);
      if (!tick.markup.empty()) {
        grid += fmt::format("M{:.1f} {:.1f}V{:.1f}", x, top_, bottom);
        body_ += text_at(x, bottom + 22, "middle", tick.markup);
      }
    }
    for (const PlotScale::Tick& tick : up_ticks()) {
      const double y = pixel({1, tick.value})[1];
      marks += fmt::format("M{:.1f} {:.1f}h-{}", left_, y, tick.markup.empty() ? 3 : 5);
      if (!tick.markup.empty()) {
        grid += fmt::format("M{:.1f} {:.1f}h{:.1f}", left_, y, width_);
        body_ += text_at(left_ - 8, y + 5, "end", tick.markup);
      }
    }
    body_ += fmt::format("<path stroke='#e4e4e4' d='{}'/>\n<path stroke='black' d='{}'/>\n",
                         plot_->cells.empty() ? grid : "", marks);
    body_ += fitted_text(left_ + (width_ / 2), bottom + 45, "middle", plot_->x.label, width_ + 60);
    draw_upright(19, top_ + (height_ / 2), plot_->y.label, height_ + 30);
  }

  void draw_cells() {
    std::vector<double> values(plot_->cells.size());
    std::ranges::transform(plot_->cells, values.begin(), &Plot::Cell::value);
    const PlotScale scale(plot_->colour, values, false);
    std::map<int, std::string> paths;
    std::string labels;
    for (const Plot::Cell& cell : plot_->cells) {
      const double share = plot_->colour.logarithmic && cell.value <= 0 ? 0 : scale(cell.value);
      const int shade =
          std::isnan(share) ? no_shade : static_cast<int>(std::clamp(share * shades, 0.0, shades - 1.0));
      Pixels pixels(cell.outline.size());
      std::ranges::transform(cell.outline, pixels.begin(), [&](const Plot::Point& at) { return pixel(at); });
      paths[shade] += path_through(pixels) + 'z';
      labels += cell_label(cell.label, pixels, shade > 0.55 * shades);
    }
    for (const auto& [shade, path] : paths) {
      // The stroke hides the seams between cells.
      inside_ += fmt::format("<path fill='{0}' stroke='{0}' stroke-width='0.6' d='{1}'/>\n",
                             shade_colour(shade), path);
    }
    inside_ += labels;
    draw_colour_bar(scale);
  }

  static std::string cell_label(const std::string& label, const Pixels& outline, bool on_dark) {
    if (label.empty() || outline.empty()) {
      return "";
    }
    const auto [left, right] = std::ranges::minmax(outline, {}, [](const Plot::Point& at) { return at[0]; });
    const auto [top, bottom] = std::ranges::minmax(outline, {}, [](const Plot::Point& at) { return at[1]; });
    const double size =
        std::min({13.0, 15 * (right[0] - left[0] - 2) / text_width(label), bottom[1] - top[1]});
    return size >= 6
               ? text_at((left[0] + right[0]) / 2, ((top[1] + bottom[1]) / 2) + (0.35 * size), "middle",
                         markup_text(label),
                         fmt::format(" font-size='{:.1f}' fill='{}'", size, on_dark ? "white" : "black"))
               : "";
  }

  void draw_colour_bar(const PlotScale& scale) {
    const double left = left_ + width_ + 18;
    const double height = std::max(height_, 160.0);
    for (int shade = 0; shade < shades; ++shade) {
      body_ += fmt::format("<path fill='{}' d='M{:.1f} {:.1f}h16V{:.1f}h-16z'/>", shade_colour(shade), left,
                           top_, top_ + (height * (shades - shade) / shades));
    }
    std::string marks = fmt::format("M{:.1f} {:.1f}h16v{:.1f}h-16z", left, top_, height);
    const std::vector<PlotScale::Tick> ticks = scale.ticks(6);
    for (const PlotScale::Tick& tick : ticks) {
      const double y = top_ + (height * (1 - scale(tick.value)));
      marks += fmt::format("M{:.1f} {:.1f}h{}", left + 16, y, tick.markup.empty() ? 2 : 4);
      body_ += tick.markup.empty() ? "" : text_at(left + 23, y + 5, "start", tick.markup);
    }
    body_ += fmt::format("<path fill='none' stroke='black' d='{}'/>\n", marks);
    page_ = {left + label_width(ticks) + 56, std::max(page_[1], top_ + height + 16)};
    draw_upright(page_[0] - 12, top_ + (height / 2), plot_->colour.label, height + 30);
  }

  /// In rows under the plot, where it hides no data.
  void draw_legend() {
    double x = page_[0];
    for (const Plot::Series& series : plot_->series) {
      if (series.label.empty() || series.x.empty()) {
        continue;
      }
      const double room = page_[0] - left_ - 40;
      const double width = std::min(text_width(series.label), room) + 36;
      if (x + width > page_[0]) {
        x = left_;
        page_[1] += line_height;
      }
      const double y = page_[1] - 13;
      const bool marked = series.style == Plot::Style::dots || series.style == Plot::Style::rings;
      body_ += drawn(series, marked ? Pixels{{x + 17, y}} : Pixels{{x, y}, {x + 26, y}});
      body_ += fitted_text(x + 32, y + 5, "start", series.label, room);
      x += width + 14;
    }
  }

  const Plot* plot_;
  PlotScale across_;
  PlotScale up_;
  double top_;
  double left_ = 0;
  double width_ = 480;
  double height_ = 320;
  Plot::Point page_{};  ///< the width and height of all that is drawn
  std::string body_;
  std::string inside_;  ///< the frame
};

}  // namespace

std::string Plot::svg(bool with_title) const {
  return Drawing(*this, with_title).svg();
}

}  // namespace tribodamage::postproc
