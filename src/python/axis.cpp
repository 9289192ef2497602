// ratspline._core.axis. A duration passes as whole seconds and the attoseconds past them.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>

#include <algorithm>
#include <array>

#include "axis/calendar.hpp"
#include "axis/target_time.hpp"
#include "axis/targets.hpp"
#include "core/message.hpp"
#include "core/text.hpp"
#include "python/arrays.hpp"
#include "python/bindings.hpp"

namespace ratspline::python {
namespace {

using axis::Attoseconds;
using SplitDuration = std::pair<std::int64_t, std::int64_t>;
using HostArray = nb::ndarray<nb::ro, nb::device::cpu>;
template <class T>
using HostRow = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

constexpr axis::OptionNames keyword_names{"step", "points", "start", "end"};

SplitDuration read_duration(std::string_view text, std::string_view name) {
  const auto duration = axis::parse_duration(text);
  if (!duration) {
    core::refuse(name, " must be a fixed duration such as '10min', not ", core::quoted(text), ": ",
                 axis::why_no_duration(text));
  }
  return {static_cast<std::int64_t>(*duration / axis::one_second),
          static_cast<std::int64_t>(*duration % axis::one_second)};
}

/// One element of NumPy's text, which is padded with zeros. Spaces of any kind become plain ones.
void narrow_text(std::span<const std::uint32_t> characters, std::string& text) {
  text.clear();
  for (const std::uint32_t c : characters) {
    const bool is_space = (c >= '\t' && c <= '\r') || c == 0xA0 || c == 0x202F;
    text += is_space ? ' ' : c < 0x80 ? static_cast<char>(c) : '?';
  }
  text.erase(text.find_last_not_of('\0') + 1);
}

/// Times that were read from text, as NumPy holds them.
class TimesFromText {
 public:
  using Characters = nb::ndarray<const std::uint32_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

  TimesFromText(const Characters& texts, std::string_view name, axis::Calendar calendar,
                bool year_zero)
      : name_(name), times_(texts.shape(0)), has_offset_(texts.shape(0)) {
    constexpr std::array<std::string_view, 4> missing{"", "NaT", "NaN", "None"};
    std::string text;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      narrow_text({texts.data() + i * texts.shape(1), texts.shape(1)}, text);
      if (core::is_one_of(text, missing)) continue;
      const auto time = axis::parse_target_time(text);
      if (!time) {
        refuse(text, axis::why_no_time(text, keyword_names)
                         .value_or("is not a time such as '2024-03-04T05:06'"));
      }
      times_[i] = axis::since_1970(*time, calendar, year_zero);
      if (!times_[i]) refuse(text, "is no day of the calendar");
      has_offset_[i] = time->utc_offset ? 1 : 0;
      farthest_ = std::max({farthest_, *times_[i], -*times_[i]});
      const std::int64_t part = time->nanosecond % 1'000'000'000 * 1'000'000'000 + time->attosecond;
      while (part != 0 && part % tick_ != 0) tick_ /= 1000;
    }
  }

  /// The ticks, the attoseconds in one, and which times had an offset from UTC. The tick is the
  /// longest that holds every time. As in a file, digits past a nanosecond may be dropped.
  nb::object result() {
    const auto fits = [&] { return farthest_ / tick_ <= std::numeric_limits<Index>::max(); };
    while (!fits() && tick_ < axis::one_nanosecond) tick_ *= 1000;
    if (!fits()) core::refuse(name_, " holds a time beyond the range of its finest unit");
    std::vector<std::int64_t> ticks(times_.size(), missing_tick);
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (times_[i]) ticks[i] = static_cast<std::int64_t>(*times_[i] / tick_);
    }
    return nb::make_tuple(to_numpy(std::move(ticks)), tick_, to_numpy(std::move(has_offset_)));
  }

 private:
  [[noreturn]] void refuse(std::string_view text, std::string_view why) const {
    core::refuse(name_, " must hold times, but ", core::quoted(text), " ", why);
  }

  std::string_view name_;
  std::vector<std::optional<Attoseconds>> times_;
  std::vector<std::uint8_t> has_offset_;
  Attoseconds farthest_ = 0;
  std::int64_t tick_ = axis::one_second;
};

nb::object read_times(const TimesFromText::Characters& texts, std::string_view name,
                      std::string_view calendar, bool year_zero) {
  const auto named = axis::calendar_named(calendar);
  if (!named) core::refuse("the calendar ", core::quoted(calendar), " has no dates");
  return TimesFromText(texts, name, *named, year_zero).result();
}

nb::object positions_to_numpy(axis::Positions positions) {
  return std::visit([](auto& list) { return to_numpy(std::move(list)); }, positions);
}

/// `zone` has the methods `to_wall` and `to_utc`, over arrays of ticks.
axis::TimeZone time_zone_of(const nb::object& zone) {
  const auto convert = [zone](const char* method, std::vector<std::int64_t> ticks) {
    const nb::object array = zone.attr(method)(to_numpy(std::move(ticks)));
    const auto row = nb::cast<HostRow<std::int64_t>>(array);
    return std::vector(row.data(), row.data() + row.size());
  };
  return {
      [convert](std::int64_t tick) { return convert("to_wall", {tick}).at(0); },
      [convert](std::vector<std::int64_t> ticks) { return convert("to_utc", std::move(ticks)); }};
}

/// Samples without y, and the options that tell what they stand for.
class SampleAxis {
 public:
  /// The arrays run along their last axis. `tick` is in attoseconds, and 0 unless x holds times.
  SampleAxis(const HostArray& x, const std::optional<std::pair<HostArray, HostArray>>& bounds,
             std::int64_t tick, const FitOptions* fit)
      : x_(x), bounds_(bounds), tick_(tick) {
    Views views;
    const auto view = [&](const HostArray& array) {
      if (!std::ranges::equal(std::span(array.shape_ptr(), array.ndim()),
                              std::span(x.shape_ptr(), x.ndim()))) {
        throw InvalidArgument("starts and ends must have the shape of x");
      }
      const View rows = views(Input{array, -1, std::nullopt});
      if (rows.type() == Type::f32) options_.x_type = Type::f32;
      return rows;
    };
    options_.x_type = type_of_array(x);
    samples_.x = view(x);
    if (bounds)
      samples_ = {.x = samples_.x, .starts = view(bounds->first), .ends = view(bounds->second)};
    if (fit != nullptr) {
      options_.values = fit->values;
      options_.spacing = axis::spacing_of(*fit, options_.x_type);
    }
    range_ = axis::range_of(samples_, options_);
  }

  using TypedStep = std::optional<std::variant<double, SplitDuration>>;
  using End = std::optional<std::variant<std::int64_t, double>>;

  void ask(const TypedStep& step, std::optional<Index> points, const End& start, const End& end,
           const nb::object& zone) {
    const auto exact = [](auto number) { return static_cast<axis::Exact>(number); };
    if (start) options_.from = std::visit(exact, *start);
    if (end) options_.to = std::visit(exact, *end);
    options_.points = points;
    if (!zone.is_none()) zone_ = time_zone_of(zone);
    if (!step) return;
    if (const auto* number = std::get_if<double>(&*step)) {
      options_.step.emplace(static_cast<axis::Exact>(*number), options_.x_type, keyword_names.step);
      return;
    }
    const auto [seconds, rest] = std::get<SplitDuration>(*step);
    if (tick_ <= 0) throw InvalidArgument("a duration needs times");
    options_.step.emplace(seconds * axis::one_second + rest,
                          axis::TimeScale{tick_, 0, zone_ ? &*zone_ : nullptr}, options_.x_type,
                          keyword_names.step);
  }

  /// The instants, of which none lies beyond the range.
  [[nodiscard]] nb::object instants() const {
    const axis::TargetGrid grid = make_grid();
    axis::Positions points = grid.points();
    if (auto* list = std::get_if<std::vector<double>>(&points); list != nullptr && !list->empty()) {
      list->front() = std::max(list->front(), static_cast<double>(grid.low()));
      list->back() = std::min(list->back(), static_cast<double>(grid.high()));
    }
    return positions_to_numpy(std::move(points));
  }

  /// The stamps, the edges or None, and what to evaluate where that is neither of them.
  [[nodiscard]] nb::object targets() const {
    const axis::TargetGrid grid = make_grid();
    axis::Positions points = grid.points();
    const auto* list = std::get_if<std::vector<double>>(&points);
    const nb::object moved = list != nullptr ? snapped(*list) : nb::none();
    const nb::object own = positions_to_numpy(std::move(points));
    if (options_.values == Values::instant) return nb::make_tuple(own, nb::none(), moved);
    return nb::make_tuple(positions_to_numpy(grid.stamps()), own, moved);
  }

  [[nodiscard]] nb::object snapped(std::span<const double> points) const {
    auto moved = axis::snapped(points, samples_, range_, options_);
    return moved ? to_numpy(std::move(*moved)) : nb::none();
  }

 private:
  [[nodiscard]] axis::TargetGrid make_grid() const {
    axis::TargetGrid grid(options_, range_);
    // A stamp may lie beyond the samples while its interval does not.
    const bool limits_stamps = options_.step && options_.values != Values::instant;
    if (grid.low() > grid.high() && !limits_stamps) axis::refuse_empty_range(keyword_names);
    return grid;
  }

  HostArray x_;  // These keep the samples' arrays alive.
  std::optional<std::pair<HostArray, HostArray>> bounds_;
  std::int64_t tick_;
  Samples samples_;
  axis::TargetOptions options_{keyword_names};
  axis::SampleRange range_;
  std::optional<axis::TimeZone> zone_;
};

/// Binds a function from positions and a stamp to positions, for doubles and for ticks.
template <class Function>
void def_on_positions(nb::module_& module, const char* name, Function function) {
  const auto def = [&]<class X>(X) {
    const auto call = [function](const HostRow<X>& row, Stamp stamp) {
      return positions_to_numpy(function(std::vector(row.data(), row.data() + row.size()), stamp));
    };
    module.def(name, call, nb::arg().noconvert(), nb::arg());
  };
  def(double{});
  def(std::int64_t{});
}

}  // namespace

void bind_axis(nb::module_ module) {
  module.doc() = "The rules of src/axis.";
  module.def("read_duration", &read_duration);
  module.def("read_times", &read_times);
  def_on_positions(module, "stamps_between", &axis::stamps_between);
  def_on_positions(module, "bounds_around", &axis::bounds_around);
  nb::class_<SampleAxis>(module, "SampleAxis")
      .def(nb::init<const HostArray&, const std::optional<std::pair<HostArray, HostArray>>&,
                    std::int64_t, const FitOptions*>(),
           nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none())
      .def("ask", &SampleAxis::ask, nb::arg().none(), nb::arg().none(), nb::arg().none(),
           nb::arg().none(), nb::arg().none())
      .def("instants", &SampleAxis::instants)
      .def("targets", &SampleAxis::targets)
      .def("snapped", [](const SampleAxis& self, const HostRow<double>& points) {
        return self.snapped({points.data(), points.size()});
      });
}

}  // namespace ratspline::python
