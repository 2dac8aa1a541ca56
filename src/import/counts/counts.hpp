#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lanefree/count_options.hpp"
#include "lanefree/scenario.hpp"

namespace lanefree::import {

/// What SUMO trips, routes and flows need from the network that a junction came from.
struct EdgeGraph {
  struct Edge {
    double seconds = 0.0;           ///< to drive along it
    std::vector<std::string> next;  ///< the edges that cars may go on to
  };
  std::map<std::string, Edge> edges;

  /// Leg names, by the edges that end and that start at the junction.
  std::map<std::string, std::string> incoming;
  std::map<std::string, std::string> outgoing;
};

struct CountsRequest {
  std::filesystem::path file;
  std::string id;                         ///< the junction in the file, as the user named it; may be empty
  std::vector<std::string> junction_ids;  ///< what the network calls it, tried where `id` is empty

  /// Both null where there is no network.
  const Intersection* intersection = nullptr;
  const EdgeGraph* graph = nullptr;
  CountOptions options;
};

/// The junction's own signal, from UTDF.
struct ImportedSignal {
  std::vector<Phase> phases;
  std::vector<std::string> phase_names;  ///< as in "NEMA phase 2: NBT, NBR"
  std::vector<Way> turn_on_red;
};

struct ImportedCounts {
  Demand demand;                             ///< movements, peak hour factor, mix, pedestrians
  std::optional<Intersection> intersection;  ///< a plain junction for these counts, if the request had none
  std::optional<ImportedSignal> signal;

  /// veh/h as read, before the peak hour factor, under the counts' own names, as in "NBL".
  std::vector<std::pair<std::string, double>> volumes;
  std::vector<std::pair<std::string, double>> left_out;  ///< veh/h by reason
  double counted = 0.0;                                  ///< veh/h of motor vehicles in the file: the sum of those two
  std::vector<std::string> notes;                        ///< the peak hour, and how movements were matched to legs
  std::vector<std::string> warnings;                     ///< what is implausible or was left out
};

/// From a file's bytes; `request.file` only names it in messages. Throws InputError, naming the cause, for a file that
/// cannot be read or is ambiguous.
ImportedCounts parse_counts(std::string_view bytes, const CountsRequest& request);

}  // namespace lanefree::import
