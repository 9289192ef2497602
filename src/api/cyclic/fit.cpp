#include "api/cyclic/fit.hpp"

#include <algorithm>

#include "api/plain.hpp"

namespace ratspline::api::cyclic {
namespace {

/// Fits rows that are clean already, in the precision that the rules name.
template <class X>
std::shared_ptr<detail::Fitted> fit_rows(const Unrolled<X>& rows, bool on_one_grid,
                                         const Rules& rules, const Execution& execution) {
  const Layout layout = Layout::ragged(rows.offsets);
  std::vector<float> narrow[2];
  const auto view = [&](const std::vector<double>& values, std::vector<float>& copy) {
    if (rules.plain_type == Type::f64) return View(values.data(), layout);
    copy.assign(values.begin(), values.end());
    return View(copy.data(), layout);
  };
  const Samples samples{{rows.x.data(), on_one_grid ? Layout::row(rows.size(0)) : layout},
                        view(rows.y, narrow[0]),
                        rows.slopes.empty() ? View() : view(rows.slopes, narrow[1])};
  std::shared_ptr<detail::Fitted> fitted = unfitted(samples, rules.plain);
  // x was widened, but has the rounding that it came with.
  std::visit(
      [&]<class Y, class T>(detail::Model<Y, T>& model) {
        model.recipe.rules.x_eps = static_cast<T>(axis::eps_of(rules.x_type));
      },
      fitted->model);
  fit_plain(samples, execution, *fitted);
  return fitted;
}

/// Counts the less smooth knots of one period alone. The margins have as many as the series' first
/// 2 margin + 1 knots have on their own.
template <class X>
void discount_margins(const Unrolled<X>& rows, const Rules& rules, const Execution& execution,
                      detail::Fitted& fitted) {
  Unrolled<X> heads;
  for (std::size_t k = 0; k + 1 < rows.offsets.size(); ++k) {
    const Index begin = rows.offsets[k];
    const Index end = begin + (fitted.report.status[k] == Status::ok ? 2 * rules.margin + 1 : 0);
    for (Index i = begin; i < end; ++i) {
      heads.x.push_back(rows.x[i]);
      heads.y.push_back(rows.y[i]);
      if (!rows.slopes.empty()) heads.slopes.push_back(rows.slopes[i]);
    }
    heads.offsets.push_back(std::ssize(heads.y));
  }
  const std::shared_ptr<detail::Fitted> margins = fit_rows(heads, false, rules, execution);
  const auto outcomes = [](auto& model) { return &model.batch.outcomes; };
  std::vector<math::Outcome>& own = *std::visit(outcomes, fitted.model);
  for (std::size_t k = 0; k < own.size(); ++k) {
    own[k].less_smooth_knots -= (*std::visit(outcomes, margins->model))[k].less_smooth_knots;
  }
  fitted.report.less_smooth_knots -= margins->report.less_smooth_knots;
}

template <class X, class T>
void drop_margins(cpu::FittedBatch<X, T>& batch, Index margin) {
  const bool has_grid = batch.grid_size > 0;
  if (has_grid) {
    std::copy(batch.x.data() + margin, batch.x.data() + batch.grid_size, batch.x.data());
    batch.grid_size -= 2 * margin;
  }
  for (math::Extent& extent : batch.extents) {
    if (extent.size == 0) continue;
    extent = {extent.begin + margin, has_grid ? 0 : extent.x_begin + margin,
              extent.size - 2 * margin};
    for (T* fitted : batch.fields.fitted) {
      if (fitted != nullptr) fitted[extent.begin + extent.size - 1] = math::missing<T>;
    }
  }
}

}  // namespace

template <class X>
std::shared_ptr<detail::Fitted> fit_unrolled(const Unrolled<X>& rows, bool on_one_grid,
                                             const Rules& rules, const Execution& execution) {
  std::shared_ptr<detail::Fitted> fitted = fit_rows(rows, on_one_grid, rules, execution);
  if (rules.period == 0) return fitted;
  if (fitted->report.less_smooth_knots > 0) discount_margins(rows, rules, execution, *fitted);
  std::visit([&](auto& model) { drop_margins(model.batch, rules.margin); }, fitted->model);
  return fitted;
}

#define RS_INSTANTIATE(X)                                                                       \
  template std::shared_ptr<detail::Fitted> fit_unrolled(const Unrolled<X>&, bool, const Rules&, \
                                                        const Execution&);
RS_INSTANTIATE(double)
RS_INSTANTIATE(std::int64_t)
#undef RS_INSTANTIATE

}  // namespace ratspline::api::cyclic
