#include "formats/carrying.hpp"

#include "core/scopes.hpp"
#include "core/traits.hpp"
#include "formats/error.hpp"
#include "formats/request.hpp"

namespace ratspline::formats {

Carrying carrying_of(const FileRequest& request) {
  const FitOptions scheme_alone{.scheme = request.fit.scheme};
  if (request.results_at == ResultsAt::nowhere || !core::traits_of(scheme_alone).picks_samples) {
    return Carrying::none;
  }
  return core::allows(core::on_labels, choices_of(request)) ? Carrying::all : Carrying::named;
}

void check_codes(const FileRequest& request, const std::string& column) {
  try {
    core::check_scopes(core::on_labels, choices_of(request));
  } catch (const InvalidArgument& error) {
    throw Error("{} holds text or integers past 2^53; {}", core::quoted(column), error.what());
  }
}

}  // namespace ratspline::formats
