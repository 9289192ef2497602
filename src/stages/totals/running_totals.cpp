#include "stages/totals/running_totals.hpp"

namespace ratspline::stages::totals {

RunningTotals::RunningTotals()
    : fitted_(
          {{View(nullptr, Type::i64, {})}, {.constraints = {Shape::none}, .x_unit = 1.0 / length}},
          Type::i64, Type::f64) {}

void RunningTotals::resize(Index rows, Index pieces) {
  auto& model = std::get<cpu::Model<std::int64_t, double>>(fitted_.stored);
  cpu::FittedBatch<std::int64_t, double>& batch = model.batch;
  const Index knots = 2 * pieces;
  pieces_ = pieces;
  fitted_.report.status.assign(rows, Status::ok);
  fitted_.knots = batch.knots = rows * knots;
  batch.x_size = batch.grid_size = knots;
  fields_ = batch.fields = batch.buffers.reserve(model.recipe.scheme, batch.knots);
  std::int64_t* const x = batch.x.reserve(knots);
  for (Index i = 0; i < knots; ++i) x[i] = i * length;
  batch.extents.resize(rows);
  for (Index row = 0; row < rows; ++row) batch.extents[row] = {row * knots, 0, knots};
}

}  // namespace ratspline::stages::totals
