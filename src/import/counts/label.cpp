#include "import/counts/label.hpp"

#include <algorithm>
#include <vector>

#include "import/counts/cells.hpp"
#include "io/text.hpp"

namespace lanefree::import::counts {
namespace {

constexpr std::string_view light_classes = "car cars light lights passenger auto autos pc pv";
constexpr std::string_view other_classes =
    "truck trucks heavy heavies hv hgv hgvs lgv ogv ogv1 ogv2 psv bus buses busses medium mediums single unit "
    "articulated goods van vans taxi taxis motorcycle motorcycles mcl lorries duals";
constexpr std::string_view period_words =
    "am pm md peak off hour hours hourly midday mid noon morning afternoon evening night day daily weekday weekend "
    "min mins minute minutes summary monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat "
    "sun";
constexpr std::string_view filler_words =
    "turn turns turning movement movements tmc traffic data class breakdown groups printed from to the and of on in "
    "per h hr leg arm approach appr app apprch int grand obs observed hard sharp bear slight soft half cw ccw";

std::optional<Compass> compass_in(std::string_view word) {
  for (Compass point = 0; point < 8; ++point) {
    if (word == compass_names[point] || (word.size() <= 2 && word == lower_case(compass_letters[point]))) return point;
  }
  return std::nullopt;
}

/// The way of travel in "nb", "neb" or "northbound".
std::optional<Compass> bound_in(std::string_view word) {
  if (word.ends_with("bound")) return compass_in(word.substr(0, word.size() - 5));
  return word.ends_with('b') ? compass_in(word.substr(0, word.size() - 1)) : std::nullopt;
}

std::optional<Swing> swing_in(std::string_view word) {
  if (among(word, "l lt left lefts leftturn")) return Swing::left;
  if (among(word, "t th thr thru through straight str ahead")) return Swing::through;
  if (among(word, "r rt right rights rightturn rtor ror")) return Swing::right;
  if (among(word, "u ut uturn uturns")) return Swing::back;
  if (among(word, "l2 hl left2 hardleft")) return Swing::hard_left;
  if (among(word, "r2 right2 hardright")) return Swing::hard_right;
  if (among(word, "bl bearleft")) return Swing::bear_left;
  if (among(word, "br bearright")) return Swing::bear_right;
  return std::nullopt;
}

/// With "north east bound" and "n b" as one word each.
std::vector<std::string> compass_words(std::string_view cell) {
  std::vector<std::string> words;
  for (std::string& word : words_of(cell)) {
    const bool diagonal =
        !words.empty() && among(words.back(), "north south") && among(word, "east west eastbound westbound");
    if (diagonal || (!words.empty() && among(word, "bound b") && compass_in(words.back()))) {
      words.back() += word;
    } else if (word != "the") {
      words.push_back(std::move(word));
    }
  }
  return words;
}

class LabelReader {
 public:
  explicit LabelReader(std::string_view cell) : cell_(cell), words_(compass_words(cell)) {}

  Label read() {
    for (at_ = 0; at_ < words_.size(); ++at_) {
      if (!(read_side() || read_swing() || read_code() || read_kind() || read_period())) label_.understood = false;
    }
    if (label_.period.find_first_not_of("0123456789 ") == std::string::npos && !label_.period.empty()) {
      label_.understood = false;  // a number alone names no period
    }
    if (light_ && heavy_) label_.total = true;
    if (label_.total) label_.vehicles.clear();
    if (label_.understood) {
      label_.certainty += label_.from ? 3 : 0;
      return label_;
    }
    return among_other_words();
  }

 private:
  std::string_view before() const { return at_ > 0 ? std::string_view(words_[at_ - 1]) : ""; }
  std::string_view after() const { return at_ + 1 < words_.size() ? std::string_view(words_[at_ + 1]) : ""; }

  void arrive(Compass from, int certainty) {
    if (certainty < label_.certainty) return;
    label_.from = from;
    label_.certainty = certainty;
    label_.bare = false;
  }

  bool read_side() {
    const std::string& word = words_[at_];
    const auto bound = bound_in(word);
    const auto side = bound ? bound : compass_in(word);
    if (!side) return false;
    if (before() == "to" || (!bound && label_.bare)) {
      label_.to = side;
      label_.bare = false;
    } else if (bound) {
      arrive(opposite(*bound), word.size() > 3 ? 3 : 2);
    } else if (before() == "from" || among(after(), "leg arm approach appr")) {
      arrive(*side, 3);
    } else if (word.size() == 2) {
      arrive(opposite(*side), 1);  // "NE" stands beside "NB" for northeastbound
    } else if (!label_.from) {
      arrive(*side, 1);
      label_.bare = true;
    }
    return true;
  }

  bool read_swing() {
    auto swing = swing_in(words_[at_]);
    if (!swing) return false;
    if (*swing == Swing::left || *swing == Swing::right) {
      const int sign = *swing == Swing::left ? 1 : -1;
      if (among(before(), "hard sharp")) swing = static_cast<Swing>(3 * sign);
      if (among(before(), "bear slight soft half")) swing = static_cast<Swing>(sign);
    }
    label_.on_red = label_.on_red || among(words_[at_], "rtor ror");
    const bool two_turns = label_.swing && swing_in(before()) && label_.swing != swing;  // as in "Left/Thru"
    label_.swing = two_turns ? std::nullopt : swing;
    return !two_turns;
  }

  /// As in "nbl", "nbthru", "nel", and "nl" if it stands alone.
  bool read_code() {
    const std::string_view word = words_[at_];
    for (std::size_t cut = std::min<std::size_t>(word.size() - 1, 14); cut > 0; --cut) {
      const auto swing = swing_in(word.substr(cut));
      if (!swing) continue;
      const auto bound = bound_in(word.substr(0, cut));
      const bool terse = cut == 2 || (word.size() == 2 && words_.size() == 1);
      const auto way = bound || !terse ? bound : compass_in(word.substr(0, cut));
      if (!way) continue;
      arrive(opposite(*way), bound ? 2 : 1);
      label_.swing = swing;
      label_.on_red = word.ends_with("or");
      return true;
    }
    return false;
  }

  bool read_kind() {
    const std::string& word = words_[at_];
    const auto flag = [&](bool& value, std::string_view list) { return among(word, list) && (value = true); };
    const bool light_goods = word == "light" && among(after(), other_classes);
    if (light_goods || flag(light_, light_classes) || flag(heavy_, other_classes)) {
      label_.vehicles = joined({label_.vehicles, word}, " ");
      return true;
    }
    if (among(word, "h hr hour") && among(before(), "veh vehicles per pcu")) return label_.hourly_rate = true;
    if (word == "road") return before() == "on";
    if (word == "red") return before() == "on" && (label_.on_red = true);
    label_.hourly_rate = label_.hourly_rate || among(word, "vph rate");
    return flag(label_.unmotorised,
                "ped peds pedestrian pedestrians bike bikes bicycle bicycles cyclists pcl crosswalk crosswalks") ||
           flag(label_.unassigned, "unassigned unknown") || flag(label_.total, "total totals tot sum subtotal all") ||
           flag(label_.statistic, "percent pct share phf factor average avg mean max lanes delay speed queue los") ||
           flag(label_.volume, "volume volumes vol count counts flow flows veh vehicles vehicle vph rate demand pcu") ||
           among(word, filler_words);
  }

  bool read_period() {
    const std::string& word = words_[at_];
    const std::size_t digits = std::min(word.find_first_not_of("0123456789"), word.size());
    if (digits < word.size() && !among(std::string_view(word).substr(digits), period_words)) return false;
    label_.period = joined({label_.period, word}, " ");
    return true;
  }

  /// In "North Ave" and "Bus Station Rd", words that we know mean nothing.
  Label among_other_words() const {
    Label label{.total = label_.total, .statistic = label_.statistic, .understood = false};
    label.street = cell_;
    if (label_.certainty < 2 || !label_.from) return label;
    label.from = label_.from;
    label.certainty = label_.certainty;
    label.swing = label_.swing;
    label.vehicles = label_.vehicles;
    label.unmotorised = label_.unmotorised;
    label.street = street_before_side(*label_.from);
    return label;
  }

  std::string street_before_side(Compass from) const {
    const std::string lower = lower_case(cell_);
    const std::string bound = lower_case(compass_letters[opposite(from)]) + 'b';
    for (const std::string& start :
         {std::string(compass_names[opposite(from)]) + "bound", std::string("from "), bound}) {
      const std::size_t at = lower.rfind(start);
      if (at == std::string::npos || at == 0) continue;
      return std::string(trimmed(cell_.substr(0, lower.find_last_not_of(" -(,:_", at - 1) + 1)));
    }
    return "";
  }

  std::string_view cell_;
  std::vector<std::string> words_;
  std::size_t at_ = 0;
  Label label_;
  bool light_ = false;
  bool heavy_ = false;
};

}  // namespace

void Label::add(const Label& other) {
  if (other.certainty > certainty) {
    from = other.from;
    certainty = other.certainty;
    bare = other.bare;
  }
  if (!to) to = other.to;
  if (!swing) swing = other.swing;
  if (street.empty()) street = other.street;
  if (exit.empty()) exit = other.exit;
  if (vehicles.empty() && !total) vehicles = other.vehicles;
  period = joined({other.period, period}, " ");
  on_red = on_red || other.on_red;
  unmotorised = unmotorised || other.unmotorised;
  unassigned = unassigned || other.unassigned;
  hourly_rate = hourly_rate || other.hourly_rate;
}

Label label_in(std::string_view cell) { return LabelReader(cell).read(); }

}  // namespace lanefree::import::counts
