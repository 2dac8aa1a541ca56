#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/options.hpp"

// The values of options. Each parser throws InputError saying what is allowed.
namespace lanefree::cli {

/// The pieces between separators, without the spaces around them.
std::vector<std::string> split_list(std::string_view text, char separator);

double parse_number(std::string_view text, double least, double most);
double parse_number(std::string_view text, const OptionRange& range);
int parse_whole(std::string_view text, int least, int most);
int parse_whole(std::string_view text, const OptionRange& range);
std::uint64_t parse_seed(std::string_view text);

/// Numbers and ranges with both ends included: "2,3.5,inf", "10:30:2.5", "3:12,15,18". A step left out is 1.
std::vector<double> parse_numbers(std::string_view text);

}  // namespace lanefree::cli
