#include "plot/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "plot/markup.hpp"

namespace ratspline::plot {
namespace {

// Lengths are in pixels.
constexpr int plot_width = Trace::columns;
constexpr int right_margin = 45;
constexpr int title_height = 30;
constexpr int tick_height = 38;
constexpr int legend_row = 22;
constexpr int character_width = 7;  // Of a digit, and more than most letters.

/// Past this many, samples are small dots.
constexpr int most_circles = 400;

/// Okabe and Ito's colours, which differ also to colour-blind eyes.
constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"};
constexpr std::string_view bound_style = R"(stroke="#555" stroke-dasharray="2 3")";
constexpr std::string_view violation_style = R"(stroke="#d00000" stroke-width="2")";

std::string curve_style(const Figure& figure, std::size_t index) {
  return fmt::format(R"(stroke="{}" stroke-width="1.6"{})", colours[index % colours.size()],
                     figure.curves[index].dashed ? R"( stroke-dasharray="6 3")" : "");
}

std::string cross(double x, double y) {
  return fmt::format("M{:.1f} {:.1f}l8 8m0-8l-8 8", x - 4, y - 4);
}

/// All points and the bounds near them, with some room. A far bound would flatten the curve.
Span value_span(const Panel& panel) {
  constexpr long double largest = std::numeric_limits<double>::max();
  long double low = largest;
  long double high = -largest;
  const auto include = [&](long double y) {
    low = std::min(low, y);
    high = std::max(high, y);
  };
  const auto include_all = [&](const Trace& trace) {
    for (const Point& point : trace.extremes()) include(point.y);
  };
  include_all(panel.samples);
  include_all(panel.violations);
  std::ranges::for_each(panel.curves, include_all);
  if (low > high) return {};
  const long double middle = (low + high) / 2;
  const long double reach = high > low ? 3 * (high - low) : largest;
  for (const Bound& bound : panel.bounds) {
    for (const double y : {bound.left, bound.right}) {
      if (std::abs(y - middle) <= reach) include(y);
    }
  }
  const long double size = std::max(std::abs(low), std::abs(high));
  const long double room = high > low ? std::max({(high - low) / 16, size * 1e-14L, 1e-300L})
                                      : (size > 1e-300L ? size / 10 : 1);
  return {static_cast<double>(std::max(low - room, -largest)),
          static_cast<double>(std::min(high + room, largest))};
}

std::vector<Bound> visible_bounds(const Panel& panel) {
  const Span y = value_span(panel);
  std::vector<Bound> bounds = panel.bounds;
  std::erase_if(bounds, [&](const Bound& bound) {
    const auto [low, high] = std::minmax(bound.left, bound.right);
    return !std::isfinite(low) || !std::isfinite(high) || high < y.low || low > y.high;
  });
  return bounds;
}

int widest_label(const std::vector<Tick>& ticks) {
  std::size_t characters = 0;
  for (const Tick& tick : ticks) characters = std::max(characters, tick.label.size());
  return static_cast<int>(characters) * character_width;
}

class Painter {
 public:
  explicit Painter(const Figure& figure)
      : figure_(figure), plot_height_(figure.panels.size() == 1 ? 320 : 180) {
    for (const Panel& panel : figure.panels) {
      left_ = std::max(left_, widest_label(number_ticks(value_span(panel), y_ticks())) + 20);
    }
  }

  std::string paint() {
    legend();
    for (const Panel& panel : figure_.panels) draw(panel);
    put(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)", left_ + plot_width / 2, top_ + 10,
        escape(figure_.x_label, 110));
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(font-family="sans-serif" font-size="12" fill="#222" stroke-linejoin="round">)"
        "\n"
        R"(<rect width="{0}" height="{1}" fill="#fff"/>)"
        "\n{2}</svg>\n",
        left_ + plot_width + right_margin, top_ + 22, body_);
  }

 private:
  template <class... Args>
  void put(fmt::format_string<Args...> element, Args&&... args) {
    fmt::format_to(std::back_inserter(body_), element, std::forward<Args>(args)...);
    body_ += '\n';
  }

  void path(std::string_view kind, std::string_view style, std::string_view steps) {
    if (!steps.empty()) put(R"(<path class="{}" fill="none" {} d="{}"/>)", kind, style, steps);
  }

  [[nodiscard]] int y_ticks() const { return plot_height_ / 30; }
  [[nodiscard]] double across(double x) const { return x_.fraction(x) * plot_width; }
  [[nodiscard]] double down(double y) const { return (1 - y_.fraction(y)) * plot_height_; }

  void legend() {
    int x = left_;
    top_ = 18;
    // Writes a name, and returns the middle of the room for its symbol.
    const auto entry = [&](const std::string& name) {
      const int width = 44 + static_cast<int>(name.size()) * character_width;
      if (x + width > left_ + plot_width) x = left_, top_ += legend_row;
      put(R"(<text x="{}" y="{}">{}</text>)", x + 30, top_ + 4, escape(name, 60));
      return std::exchange(x, x + width) + 12;
    };
    const auto line = [&](const std::string& name, std::string_view style) {
      const int middle = entry(name);
      path("key", style, fmt::format("M{} {}h24", middle - 12, top_));
    };
    put(R"(<circle cx="{}" cy="18" r="2.6"/>)", entry("samples"));
    for (std::size_t i = 0; i < figure_.curves.size(); ++i)
      line(figure_.curves[i].name, curve_style(figure_, i));
    if (std::ranges::any_of(figure_.panels,
                            [](const Panel& p) { return !visible_bounds(p).empty(); })) {
      line("bound", bound_style);
    }
    if (std::ranges::any_of(figure_.panels,
                            [](const Panel& p) { return p.violations.size() > 0; })) {
      const int middle = entry("violation");
      path("key", violation_style, cross(middle, top_));
    }
    top_ += 10;
  }

  void draw(const Panel& panel) {
    x_ = panel.x;
    y_ = value_span(panel);
    put(R"svg(<g class="panel" transform="translate({} {})">)svg", left_, top_ + title_height);
    const int room = 105 - static_cast<int>(std::min<std::size_t>(panel.title.size(), 80));
    put(R"(<text y="-8"><tspan font-weight="bold">{}</tspan><tspan dx="12" fill="#666">{}</tspan></text>)",
        escape(panel.title, 80), escape(panel.remark, room));
    axes();
    for (const Bound& bound : visible_bounds(panel)) draw(bound);
    const bool dense = panel.samples.size() > most_circles;
    if (dense) dots(panel.samples);
    // The first curve lies on top.
    for (std::size_t i = panel.curves.size(); i-- > 0;)
      draw(panel.curves[i], curve_style(figure_, i));
    if (!dense) circles(panel.samples);
    std::string crosses;
    for (const Point& point : panel.violations.extremes())
      crosses += cross(across(point.x), down(point.y));
    path("violations", violation_style, crosses);
    put("</g>");
    top_ += title_height + plot_height_ + tick_height;
  }

  [[nodiscard]] std::vector<Tick> x_ticks() const {
    for (int most = 10;; --most) {
      auto ticks = figure_.clock ? time_ticks(x_, most, *figure_.clock) : number_ticks(x_, most);
      if (most == 2 || std::ssize(ticks) * (widest_label(ticks) + 14) <= plot_width) return ticks;
    }
  }

  void axes() {
    std::string grid;
    for (const Tick& tick : number_ticks(y_, y_ticks())) {
      grid += fmt::format("M0 {:.1f}h{}", down(tick.at), plot_width);
      put(R"(<text x="-7" y="{:.1f}" text-anchor="end">{}</text>)", down(tick.at) + 4, tick.label);
    }
    for (const Tick& tick : x_ticks()) {
      grid += fmt::format("M{:.1f} 0v{}", across(tick.at), plot_height_ + 4);
      int y = plot_height_ + 3;
      for (const std::string& line : {tick.label, tick.context}) {
        if (line.empty()) continue;
        put(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", across(tick.at), y += 14,
            line);
      }
    }
    path("grid", R"(stroke="#e6e6e6")", grid);
    put(R"(<rect width="{}" height="{}" fill="none" stroke="#999"/>)", plot_width, plot_height_);
  }

  /// The part of the line that lies within the panel.
  void draw(const Bound& bound) {
    const double left = std::clamp(bound.left, y_.low, y_.high);
    const double right = std::clamp(bound.right, y_.low, y_.high);
    const bool level = bound.left == bound.right;
    const Span line{bound.left, bound.right};
    path("bound", bound_style,
         fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", level ? 0 : line.fraction(left) * plot_width,
                     down(left), (level ? 1 : line.fraction(right)) * plot_width, down(right)));
  }

  void draw(const Trace& curve, std::string_view style) {
    std::string steps;
    for (const auto& line : curve.lines()) {
      char command = 'M';
      for (const Point& point : line) {
        steps += fmt::format("{}{:.1f} {:.1f}", std::exchange(command, 'L'), across(point.x),
                             down(point.y));
      }
    }
    path("curve", style, steps);
  }

  void circles(const Trace& samples) {
    for (const auto& line : samples.lines()) {
      for (const Point& point : line) {
        put(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.6"/>)", across(point.x), down(point.y));
      }
    }
  }

  void dots(const Trace& samples) {
    std::string steps;
    for (const Point& point : samples.extremes()) {
      steps += fmt::format("M{:.1f} {:.1f}h.1", across(point.x), down(point.y));
    }
    path("samples", R"(stroke="#222" stroke-width="3" stroke-linecap="round")", steps);
  }

  const Figure& figure_;
  int plot_height_;
  int left_ = 55;
  int top_ = 0;  // Of the room that is still free.
  Span x_;       // Of the panel that is being drawn.
  Span y_;
  std::string body_;
};

}  // namespace

std::string render(const Figure& figure) { return Painter(figure).paint(); }

}  // namespace ratspline::plot
