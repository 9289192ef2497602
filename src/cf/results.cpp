#include "cf/results.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "cf/cell_methods.hpp"
#include "core/text.hpp"

namespace ratspline::cf {
namespace {

/// A difference of times has their unit, but no origin.
std::string without_origin(const std::string& units) {
  return units.substr(0, units.find(" since "));
}

/// CF takes a variable without units for a pure number, so they are kept wherever they are known.
void describe_derivative(Attributes& attributes, const Treatment& treatment) {
  const std::string order = std::to_string(treatment.derivative);
  const std::string units = without_origin(text_of(attributes, "units"));
  const std::string per = without_origin(treatment.axis_units);
  if (units.empty() || per.empty()) {
    attributes.erase("units");
  } else {
    const bool is_word = std::ranges::all_of(per, core::is_letter);
    attributes["units"] = units + ' ' + (is_word ? per : '(' + per + ')') + '-' + order;
  }
  const std::string name = text_of(attributes, "long_name");
  if (!name.empty() || !per.empty()) {
    attributes["long_name"] =
        "derivative " + order + " along " + treatment.axis + (name.empty() ? "" : " of ") + name;
  }
  attributes.erase("standard_name");
}

}  // namespace

bool round_trips(const Storage& storage) {
  if (storage.integer_bits == 0) return !storage.packed;
  if (!storage.packed) return storage.stores_holes;
  // Unpacking rounds twice; the error must stay well below half a step.
  const double epsilon = storage.precision == Type::f32 ? std::numeric_limits<float>::epsilon()
                                                        : std::numeric_limits<double>::epsilon();
  const double step = std::abs(storage.scale);
  const double error =
      epsilon * (std::abs(storage.offset) + std::ldexp(step, storage.integer_bits));
  return storage.stores_holes && error < step / 4;
}

bool keeps_storage(const Storage& storage, const Treatment& treatment) {
  if (treatment.derivative > 0 || !round_trips(storage)) return false;
  if (storage.integer_bits == 0) {
    return treatment.precision.value_or(storage.precision) == storage.precision;
  }
  // A packing's step is the data's resolution, but plain integers say nothing of theirs.
  const core::Traits& traits = treatment.traits;
  return !treatment.precision &&
         (storage.packed ? traits.stays_between_samples : traits.picks_samples);
}

bool keeps_valid_range(bool storage_kept, const Treatment& treatment) {
  // The range is in stored numbers.
  return storage_kept && treatment.traits.stays_between_samples;
}

Attributes result_attributes(Attributes attributes, bool storage_kept, const Treatment& treatment) {
  const bool within_range = keeps_valid_range(storage_kept, treatment);
  if (!within_range) attributes = without_valid_range(std::move(attributes));
  if (!within_range || !treatment.fills) attributes = without_statistics(std::move(attributes));
  if (treatment.derivative > 0) describe_derivative(attributes, treatment);
  return with_method(std::move(attributes), treatment.axis, treatment.traits.values);
}

Attributes unpacked(Attributes attributes) {
  erase(attributes, {"scale_factor", "add_offset", "_Unsigned", "missing_value"});
  return attributes;
}

Attributes without_valid_range(Attributes attributes) {
  erase(attributes, {"valid_range", "valid_min", "valid_max"});
  return attributes;
}

Attributes without_statistics(Attributes attributes) {
  erase(attributes, {"actual_range", "_ChunkSizes"});
  std::erase_if(attributes, [](const auto& each) { return each.first.starts_with("_Quantize"); });
  return attributes;
}

}  // namespace ratspline::cf
