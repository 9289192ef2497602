// Shape-preserving rational splines over batches of series.
#pragma once

#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <ratspline/spline.hpp>
#include <ratspline/system.hpp>
#include <ratspline/views.hpp>
