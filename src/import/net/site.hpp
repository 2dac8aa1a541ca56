#pragma once

#include <string>

#include "import/net/mouth.hpp"

namespace lanefree::import::net {

/// The junction that `id` names: a node, a signal, or several nodes with commas between. Without an id, the only
/// signalised junction or, where there is none, the only junction. Throws InputError, which lists the candidates.
Site find_site(const Network& network, const std::string& id);

}  // namespace lanefree::import::net
