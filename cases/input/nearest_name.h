#pragma once

#include "mesh/reading/nearest_name.h"  // IWYU pragma: export
