#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "import/counts/compass.hpp"

namespace lanefree::import::counts {

/// What a heading or a row's caption says, as in "NBL", "Main St From South", "Hard Right" or "sb_trucks_r".
struct Label {
  std::optional<Compass> from;  ///< the side that traffic arrives from: south for northbound
  std::optional<Compass> to;
  std::optional<Swing> swing;
  int certainty = 0;   ///< of `from`, to choose between headings: "Southbound" outranks "I-10 WB Ramp"
  bool bare = false;   ///< `from` is from a word such as "North", which might be meant as the way of travel
  std::string street;  ///< or whatever else names the approach
  std::string exit;    ///< what names the exit, other than the compass

  std::string vehicles;  ///< a class, as in "trucks"; empty for all
  std::string period;    ///< as in "am peak"
  bool on_red = false;
  bool unmotorised = false;  ///< pedestrians or bicycles
  bool unassigned = false;   ///< seen by a detector, on no approach
  bool total = false;
  bool statistic = false;  ///< a share, a factor, a mean: no count
  bool volume = false;     ///< says that it is a count
  bool hourly_rate = false;
  bool understood = true;  ///< has no other words

  /// Takes from `other` whatever this one leaves open.
  void add(const Label& other);
};

Label label_in(std::string_view cell);

}  // namespace lanefree::import::counts
