#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "base/json_optional.hpp"
#include "lanefree/study.hpp"

namespace lanefree {

using Json = nlohmann::ordered_json;

/// On one line, or spread over many. Bytes that are not UTF-8, as in some file names, become replacement characters.
std::string json_line(const Json& json);
std::string json_page(const Json& json);

/// Infinity is the string "inf", as in a resolved scenario.
Json values_json(const std::vector<double>& values);

/// Adds the keys "scenario", "plan" and "trace", for those of the files that the batch has.
void name_files(Json& json, const BatchResult& figures);

/// Adds the key "sumo_version", unless no SUMO ran.
inline void name_sumo(Json& json, const std::string& release) {
  if (!release.empty()) json["sumo_version"] = release;
}

/// A score has no crossing time here: that stands beside it.
void to_json(Json& json, const Score& score);
void to_json(Json& json, const Interval& interval);
void to_json(Json& json, const BatchResult& figures);
void from_json(const Json& json, Score& score);
void from_json(const Json& json, Interval& interval);
void from_json(const Json& json, BatchResult& figures);

}  // namespace lanefree
