#include "cli/listing.hpp"

#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "core/words.hpp"
#include "formats/error.hpp"

namespace ratspline::cli {
namespace {

using Json = nlohmann::ordered_json;  // It writes NaN and infinity as null.

Json position(const formats::Batch& batch, const Coordinate& x) {
  return batch.time ? Json(batch.format(x)) : Json(std::get<double>(x));
}

Json start(const Entry& entry) {
  Json json{{"name", entry.batch.name(entry.series)},
            {"status", core::word_for(entry.status, core::status_words)}};
  if (!entry.message.empty()) json["message"] = entry.message;
  return json;
}

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string fit_json(const Entry& entry, const SeriesFit& fitted, std::optional<double> span) {
  Json json = start(entry);
  Json& x = json["x"] = Json::array();
  for (const Coordinate& knot : fitted.x) x.push_back(position(entry.batch, knot));
  json["y"] = fitted.y;
  json["slopes"] = fitted.slopes;
  if (!fitted.second_derivatives.empty()) json["second_derivatives"] = fitted.second_derivatives;
  json["parameters"] = fitted.parameters;
  if (const auto& first = fitted.first_slope) {
    json["first_slope"] = {{"min", first->min}, {"max", first->max}, {"free", first->free}};
  }
  json["less_smooth_knots"] = fitted.less_smooth_knots;
  if (!fitted.slope_rule.empty()) json["slope_rule"] = fitted.slope_rule;
  if (span) json["smoothing_span"] = *span;
  return dump(json);
}

std::string verdict_json(const Entry& entry, Verdict verdict,
                         std::span<const Violation> violations) {
  Json json = start(entry);
  json["verdict"] = core::word_for(verdict, core::verdict_words);
  for (const Violation& violation : violations) {
    json["violations"].push_back({{"shape", violation.shape},
                                  {"interval", violation.interval},
                                  {"x", position(entry.batch, violation.x)},
                                  {"value", violation.value}});
  }
  return dump(json);
}

std::string verdict_text(const Entry& entry, Verdict verdict,
                         std::span<const Violation> violations) {
  constexpr std::size_t most = 5;
  std::string text = fmt::format("{}: {}", core::printable(entry.batch.name(entry.series)),
                                 core::word_for(verdict, core::verdict_words));
  if (entry.status != Status::ok)
    text += fmt::format(" ({})", core::word_for(entry.status, core::status_words));
  if (!entry.message.empty()) text += "\n  " + entry.message;
  for (const Violation& violation : violations.first(std::min(most, violations.size()))) {
    text += fmt::format("\n  {} fails in interval {}: x = {}, value {}", violation.shape,
                        violation.interval, entry.batch.format(violation.x), violation.value);
  }
  if (violations.size() > most) {
    text += fmt::format("\n  and {} more; --json lists all", violations.size() - most);
  }
  return text + '\n';
}

}  // namespace ratspline::cli
