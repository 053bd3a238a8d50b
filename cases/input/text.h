#pragma once

#include "mesh/reading/text.h"  // IWYU pragma: export
