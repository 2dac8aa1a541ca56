#include "signal/logic/priority_rules.hpp"

#include <algorithm>
#include <tuple>

#include "signal/logic/steady_timing.hpp"

namespace lanefree::signals {
namespace {

constexpr double whole_path = std::numeric_limits<double>::infinity();

}  // namespace

std::vector<std::optional<int>> waiting_point_signals(const JunctionGeometry& geometry) {
  std::vector<std::optional<int>> signals(geometry.links.size());
  int next = static_cast<int>(signals.size());
  for (std::size_t link = 0; link < signals.size(); ++link) {
    if (geometry.links[link].waiting_point > 0) signals[link] = next++;
  }
  return signals;
}

PriorityRules::PriorityRules(const JunctionGeometry& geometry, const std::vector<Link>& links, bool all_way_stop)
    : geometry_(geometry),
      links_(links),
      second_signals_(waiting_point_signals(geometry)),
      areas_(geometry),
      minor_road_(geometry, links),
      aspects_(links.size(), Aspect::red),
      states_(links.size()),
      shown_(2 * links.size() - std::ranges::count(second_signals_, std::optional<int>()), Aspect::red) {
  if (all_way_stop) stop_sign_.emplace(geometry, links);
}

const Aspects& PriorityRules::update(double time, const Aspects& aspects, LaneUsers& users) {
  time_ = time;
  note_aspects(aspects, users);
  approaches_.clear();
  for (std::vector<RoadUser>& lane : users) survey(lane);
  std::erase_if(memories_, [&](const auto& entry) { return entry.second.last_seen < time; });
  std::vector<const RoadUser*> firsts(users.size());
  for (const Approach& one : approaches_) {
    if (one.is_first) firsts[links_[one.user->link].from_lane] = one.user;
  }
  if (stop_sign_) stop_sign_->update(time, users, firsts);
  minor_road_.update(time, firsts);

  for (std::size_t link = 0; link < links_.size(); ++link) {
    shown_[link] = stop_sign_ ? Aspect::red : aspects[link];
    if (const auto second = second_signals_[link]) shown_[*second] = Aspect::red;
  }
  held_on_green_.clear();
  for (Approach* one : deciders_in_order()) {
    // One let past the line may be unable to stop at its waiting point a step later, so that is decided with it.
    Approach onward = *one;
    onward.next = Hold::waiting_point;
    const bool has_two_points = one->next == Hold::line && one->leads && second_signals_[one->user->link];
    const bool goes = decide(*one);
    if (!goes && one->next == Hold::line) held_on_green_.push_back(one->user);
    if (goes && one->is_first && is_near_point(*one)) one->passes = one->next;
    if (goes && has_two_points && decide(onward) && one->passes && is_near_point(onward)) one->passes = onward.next;
    const bool is_let_go = one->passes && claim_of(*one).value_or(Stretch{}).end == whole_path;
    if (is_let_go && !one->memory->is_let_go) minor_road_.set_off(time, *one->user);
    one->memory->is_let_go = is_let_go;
  }
  for (const Approach& one : approaches_) let_through(one);
  std::erase_if(held_on_green_, [&](const RoadUser* user) {
    return !may_go(shown_[user->link]) || geometry_.links[user->link].setback == 0;
  });
  return shown_;
}

/// One who cannot stop must not be told to. A yellow stops only those who can, so one who still could gets a green.
void PriorityRules::let_through(const Approach& one) {
  if (one.next == Hold::line) return;
  const int link = one.user->link;
  const std::optional<int> second = second_signals_[link];
  const auto open = [&](int signal, Hold point) {
    constexpr double rounding = 0.5;  // m by which SUMO's lengths and braking distances may differ from ours
    if (may_go(shown_[signal])) return;
    if (one.user->stopping_point() < position_of(point, link) + rounding) shown_[signal] = Aspect::green;
    if (shown_[signal] == Aspect::red) shown_[signal] = yellow_after(states_[link].last_green);
  };
  open(link, Hold::line);
  if (one.next != Hold::none || one.user->position > geometry_.links[link].waiting_point + stop_line_gap) return;
  if (second) open(*second, Hold::waiting_point);
  // Others count on it to go, so SUMO must not weigh its gap a second time.
  if (!second && shown_[link] == Aspect::give_way) shown_[link] = Aspect::green;
}

/// Shows a driver whether it may pass its next point.
bool PriorityRules::decide(const Approach& one) {
  const bool goes = is_allowed(one) &&
                    std::ranges::all_of(approaches_, [&](const Approach& other) { return is_clear_of(one, other); });
  const int link = one.user->link;
  Aspect& shown = shown_[one.next == Hold::line ? link : second_signals_[link].value_or(link)];
  if (goes) {
    if (shown != Aspect::give_way || stretch_past(one).end == whole_path) shown = Aspect::green;
  } else {
    // A red would also stop it, but SUMO then takes those ahead of it for stranded, and brakes others for them.
    shown = yellow_after(shown);
  }
  return goes;
}

bool PriorityRules::is_near_point(const Approach& one) const {
  constexpr double moment = 0.6;  // s
  const RoadUser& user = *one.user;
  const double stand = position_of(one.next, user.link) + geometry_.links[user.link].stopping_place();
  return user.stopping_point() + moment * user.speed > stand - stop_line_gap;
}

void PriorityRules::note_aspects(const Aspects& aspects, const LaneUsers& users) {
  for (int link = 0; link < std::ssize(aspects); ++link) {
    LinkState& state = states_[link];
    if (may_go(aspects[link])) state.last_green = aspects[link];
    if (may_go(aspects[link]) == may_go(aspects_[link])) continue;
    (may_go(aspects[link]) ? state.went : state.ended) = time_;
    if (aspects_[link] == Aspect::give_way && geometry_.links[link].rank == Rank::across) choose_sneakers(link, users);
  }
  aspects_ = aspects;
}

/// Where the junction has no room for them all to wait inside, those queued at the line follow the ones who did.
void PriorityRules::choose_sneakers(int link, const LaneUsers& users) {
  int count = 0;
  for (const RoadUser& user : users[links_[link].from_lane]) {
    if (next_point(user) == Hold::none) continue;
    constexpr double queueing_speed = 3.0;  // m/s
    const double queue = geometry_.links[link].setback + 2 + count * 2 * user.performance.length;
    if (user.link != link || user.speed > queueing_speed || user.position < -queue || ++count > sneakers) return;
    memories_[user.id].is_sneaker = true;
  }
}

double PriorityRules::position_of(Hold point, int link) const {
  return point == Hold::line ? 0.0 : geometry_.links[link].waiting_point;
}

PriorityRules::Hold PriorityRules::next_point(const RoadUser& user) const {
  const double stop = user.stopping_point() + (user.is_standing() ? -stopping_tolerance : stopping_tolerance);
  // One who has been let go does not stop again beyond its lane's stopping place, which long vehicles may sweep.
  constexpr double overrun = 0.25;  // m
  const double stand = geometry_.links[user.link].stopping_place();
  if (stop <= (may_go(shown_[user.link]) ? stand + overrun : 0.0)) return Hold::line;
  const bool can_wait = second_signals_[user.link] && stop <= geometry_.links[user.link].waiting_point;
  return can_wait ? Hold::waiting_point : Hold::none;
}

void PriorityRules::survey(std::vector<RoadUser>& lane) {
  const std::size_t first = approaches_.size();
  int waiting_turns = 0;
  int waiting_link = 0;
  bool has_way = true;
  bool is_held_by_people = false;
  for (RoadUser& user : lane) {
    Memory& memory = memories_.try_emplace(user.id, Memory{.last_moved = time_}).first->second;
    memory.last_seen = time_;
    if (!user.is_standing()) memory.last_moved = time_;
    memory.has_stopped |= user.is_standing() && is_at_line(geometry_, user);

    Approach one{&user, &memory, next_point(user)};
    one.is_first = one.decides = one.leads = true;
    for (std::size_t index = first; index < approaches_.size(); ++index) {
      const Approach& ahead = approaches_[index];
      const bool same_link = ahead.user->link == user.link;
      if (same_link || !has_parted(geometry_, *ahead.user)) user.leader = ahead.user;
      if (same_link || ahead.next == Hold::line) one.next = std::min(one.next, ahead.next);
      one.leads &= !same_link || ahead.next == Hold::none;
      if (ahead.next != one.next) continue;
      one.is_first = false;
      one.decides &= !same_link;
    }
    const bool may_wait = one.next != Hold::none && second_signals_[user.link] && aspects_[user.link] != Aspect::green;
    one.is_blocked =
        one.next == Hold::line && waiting_turns > 0 && (user.link != waiting_link || waiting_turns >= sneakers);
    if (may_wait && waiting_turns++ == 0) waiting_link = user.link;
    has_way &= !waits_for_people(one);
    one.is_unhindered = has_way;
    is_held_by_people |= user.held_at < whole_path;
    memory.has_yielded |= is_held_by_people;
    if (is_held_by_people || (memory.has_yielded && one.next != Hold::none)) memory.last_held = time_;
    has_way &= one.next == Hold::none || (may_go(aspects_[user.link]) && !may_wait);
    one.has_way = has_way;
    approaches_.push_back(one);
  }
}

/// Those who clear the junction, then those with priority, then by rank. Of equals, the nearest or the first to be
/// ready.
std::vector<PriorityRules::Approach*> PriorityRules::deciders_in_order() {
  std::vector<Approach*> deciders;
  for (Approach& one : approaches_) {
    if (one.decides && one.next != Hold::none) deciders.push_back(&one);
  }
  std::ranges::stable_sort(deciders, {}, [&](const Approach* one) {
    const RoadUser& user = *one->user;
    if (stop_sign_) return std::tuple{0, 0, stop_sign_->ready_time(links_[user.link].from_lane).value_or(whole_path)};
    const int tier = is_clearing(*one)                      ? 0
                     : aspects_[user.link] == Aspect::green ? 1
                     : may_go(aspects_[user.link])          ? 2
                                                            : 3;
    const int rank = tier == 2 ? static_cast<int>(geometry_.links[user.link].rank) : 0;
    return std::tuple{tier, rank, position_of(one->next, user.link) - user.stopping_point()};
  });
  return deciders;
}

/// Its green is over, and it has yet to make its turn.
bool PriorityRules::is_clearing(const Approach& one) const {
  constexpr double sneaking_time = 8.0;  // s from the end of green, after which one still at the line stays there
  const int link = one.user->link;
  if (may_go(aspects_[link]) || one.next == Hold::none) return false;
  return one.next == Hold::waiting_point || (one.memory->is_sneaker && time_ < states_[link].ended + sneaking_time);
}

/// It has stood so long with a right to go that it must be waiting for someone, by one of SUMO's own rules.
bool PriorityRules::is_stalled(const Approach& one) const {
  constexpr double patience = 8.0;  // s
  const double since = one.next == Hold::none ? one.memory->last_held : states_[one.user->link].went;
  return time_ > std::max(one.memory->last_moved, since) + patience + one.user->performance.driver.start_delay;
}

bool PriorityRules::waits_for_people(const Approach& one) const {
  return one.next != Hold::none && one.user->held_at < position_of(one.next, one.user->link);
}

bool PriorityRules::gives_way(const Approach& one) const {
  const int link = one.user->link;
  return aspects_[link] != Aspect::green && (one.next == Hold::waiting_point || !second_signals_[link]);
}

bool PriorityRules::is_allowed(const Approach& one) const {
  const int link = one.user->link;
  if (waits_for_people(one)) return false;
  if (stop_sign_) return one.is_first && time_ >= stop_sign_->ready_time(links_[link].from_lane).value_or(whole_path);
  if (minor_road_.stops(link)) return one.is_first && time_ >= minor_road_.ready_time(*one.user);
  if (one.is_blocked) return false;
  if (one.next == Hold::waiting_point || may_go(aspects_[link]) || is_clearing(one)) return true;
  return geometry_.links[link].turns_on_red && aspects_[link] == Aspect::red && one.is_first && one.memory->has_stopped;
}

/// Whether `one` must give way to a foe who has no claim yet.
bool PriorityRules::goes_before(const Approach& foe, const Approach& one) const {
  const int link = one.user->link;
  const int other = foe.user->link;
  if (waits_for_people(foe)) return false;
  if (stop_sign_) {
    constexpr double courtesy = 2.0;  // s for which a ready driver lets others go out of turn
    const auto ready = [&](int of) { return stop_sign_->ready_time(links_[of].from_lane).value_or(whole_path); };
    return foe.is_first && ready(other) < ready(link) && time_ > ready(other) + courtesy;
  }
  if (!gives_way(one) || !foe.has_way || is_stalled(foe)) return false;
  // A green that outlasts its own keeps its priority, but not for good: it may never end.
  constexpr double stranded_time = 15.0;  // s
  const double ended = states_[link].ended;
  if (is_clearing(one) && (states_[other].went >= ended || time_ > ended + stranded_time)) return false;
  const bool on_red = !may_go(aspects_[link]) && !is_clearing(one);
  return on_red || aspects_[other] == Aspect::green || geometry_.links[other].rank < geometry_.links[link].rank;
}

/// What it will drive if it is let past its next point.
Stretch PriorityRules::stretch_past(const Approach& one) const {
  const int link = one.user->link;
  return {one.user, one.next == Hold::line && second_signals_[link] ? geometry_.links[link].waiting_point : whole_path,
          one.memory->is_let_go};
}

std::optional<Stretch> PriorityRules::claim_of(const Approach& one) const {
  if (one.next == Hold::none) return Stretch{one.user, is_stalled(one) ? one.user->position : whole_path};
  if (one.passes) return one.passes == one.next ? stretch_past(one) : Stretch{one.user};
  if (one.next == Hold::line) return std::nullopt;
  return Stretch{one.user, geometry_.links[one.user->link].waiting_point};
}

/// Inside the junction SUMO's drivers follow whoever passed its last point first, so they must cross in that order.
bool PriorityRules::enters_before(const Approach& first, const Approach& second) const {
  const auto last_point = [&](const Approach& one) { return geometry_.links[one.user->link].waiting_point; };
  if (first.user->position > last_point(first)) return true;
  return latest_time(*first.user, last_point(first)) < earliest_time(*second.user, last_point(second));
}

/// At a two-way stop's sign, on top of what is safe. One who has set off does not think again.
bool PriorityRules::rejects_gap(const Approach& one, const Approach& other) {
  if (!minor_road_.stops(one.user->link) || one.memory->is_let_go || waits_for_people(other)) return false;
  const bool comes_first =
      minor_road_.stops(other.user->link)
          ? other.is_first && other.next == Hold::line && minor_road_.goes_before(*other.user, *one.user)
          : other.is_unhindered && minor_road_.is_too_near(*other.user, *one.user);
  return comes_first && minor_road_.seems_in_conflict(*other.user, *one.user, areas_);
}

bool PriorityRules::is_clear_of(const Approach& one, const Approach& other) {
  const Link& link = links_[one.user->link];
  const Link& other_link = links_[other.user->link];
  if (link.from_lane == other_link.from_lane) return true;
  if (rejects_gap(one, other)) return false;
  const std::optional<Stretch> claim = claim_of(other);
  const bool is_foe = other.next != Hold::none && goes_before(other, one);
  const bool lets_clear =
      is_clearing(other) && !is_clearing(one) && (!may_go(aspects_[one.user->link]) || !goes_before(one, other));
  if (!claim && !is_foe && !lets_clear) return true;
  const ConflictArea& area = areas_.between(one.user->place(), other.user->place());
  if (area.empty()) return true;

  const Stretch own = stretch_past(one);
  const Stretch whole{other.user};
  const bool merges = link.to_lane == other_link.to_lane;
  // SUMO's drivers brake for one who crosses ahead as for a wall, and a turn that did so would miss its own gap.
  const double braking = gives_way(one) ? one.user->stopping_point() - one.user->position : 0.0;
  const auto follows = [&](const Stretch& its) {
    return enters_before(other, one) && can_follow(area, own, its, braking);
  };
  const auto leads = [&](const Stretch& its) { return enters_before(one, other) && can_lead(area, own, its, merges); };
  const auto is_hindered_by = [&](const Stretch& its) {
    return overlaps(area, own, its) && !follows(its) && !leads(its);
  };
  // One who has been let past its waiting point may yet be held there, until it can no longer stop.
  const bool other_may_wait = claim && other.next != Hold::none && second_signals_[other.user->link];
  if (claim && is_hindered_by(*claim)) return false;
  if (other_may_wait && is_hindered_by({other.user, position_of(Hold::waiting_point, other.user->link)})) return false;
  if (!overlaps(area, own, whole)) return true;
  if ((is_foe && !leads(whole)) || (lets_clear && !follows(whole))) return false;
  // It must not wait where it would trap one who came earlier.
  return !(own.end < whole_path && claim && (other_may_wait || claim->end < whole_path));
}

}  // namespace lanefree::signals
