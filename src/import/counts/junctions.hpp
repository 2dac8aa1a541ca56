#pragma once

#include <vector>

#include "import/counts/blocks.hpp"
#include "import/counts/counts.hpp"
#include "import/counts/survey.hpp"

namespace lanefree::import::counts {

/// The blocks, cut down to the rows of the junction that is asked for.
/// Throws InputError, with a list, if the file has several and the request names none of them.
std::vector<Block> rows_of_junction(std::vector<Block> blocks, const CountsRequest& request, Remarks& remarks);

}  // namespace lanefree::import::counts
