// Lanes that the best signal paints are also gates. So that it cannot win by those alone, lane-free control gets them.
#include "control/entry.hpp"

namespace lanefree::restriped {

ControlEntries controls() {
  return {{.name = "lane-free-restriped",
           .family = Family::lane_free,
           .label = "Lane-free, restriped",
           .phrase = "lane-free control with the best signal’s gates",
           .colour = "#77aadd",
           .cost = 16.0,
           .variant = Variant{.control = "lane-free", .layout_of = "best-signal-cav"}}};
}

}  // namespace lanefree::restriped
