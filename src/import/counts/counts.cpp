#include "import/counts/counts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "import/counts/archive.hpp"
#include "import/counts/cells.hpp"
#include "import/counts/compound_file.hpp"
#include "import/counts/demand.hpp"
#include "import/counts/journeys.hpp"
#include "import/counts/junctions.hpp"
#include "import/counts/plain_junction.hpp"
#include "import/counts/sheet_survey.hpp"
#include "import/counts/utdf_signal.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import {
namespace counts {
namespace {

constexpr std::string_view no_table =
    "no table of turning counts was found; it needs columns such as NBL, NBT and NBR, or approaches over Left, Thru "
    "and Right, or a row for each movement under headings such as Movement and Volume";
constexpr std::string_view name_the_columns =
    "; name its header with --header-row N, and its headings as in --columns Time,NBL,NBT";

std::optional<Survey> survey_of_tables(std::vector<Table> tables, const CountsRequest& request, Remarks& remarks) {
  const Hints hints(request.options);
  hints.choose_sheets(tables);
  Blocks found = find_blocks(tables, hints);
  if (!found.has_header) return std::nullopt;
  if (found.blocks.empty()) throw InputError("there is a header, but no row of counts under it");
  std::vector<Block> blocks = rows_of_junction(std::move(found.blocks), request, remarks);
  Survey survey = survey_of_blocks(blocks, hints, remarks);
  account_for_strays(found.strays, hints, survey, remarks);
  hints.check_all_found();
  if (!blocks.empty() && blocks.back().layout->column(Role::record)) {
    const Block& block = blocks.back();
    survey.timing = read_timing_plan(*block.table, block.layout->cell(*block.rows.front(), Role::id));
  }
  return survey;
}

/// Some programs give a web page, or Excel 2003's XML, the name of a workbook.
bool is_marked_up_table(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 2000));
  return std::ranges::any_of(std::array{"<html", "<table", "<workbook"},
                             [&](const char* tag) { return start.find(tag) != std::string::npos; });
}

Survey survey_of_text(std::string_view text, const CountsRequest& request, Remarks& remarks) {
  if (trimmed(text).empty()) throw InputError("the file is empty");
  if (trimmed(text).starts_with('<')) {
    if (is_marked_up_table(text))
      throw InputError("a web page or an XML spreadsheet; open it and save it as .xlsx or CSV");
    if (request.options != CountOptions{.period = request.options.period}) {
      remarks.warn("of the options for counts, only --period applies to SUMO trips and routes");
    }
    const Journeys journeys = read_journeys(text, remarks);
    if (request.graph == nullptr)
      throw InputError("SUMO trips and routes need the network that they run on; name it too");
    if (!request.id.empty()) remarks.warn("--counts-id has no effect on SUMO trips and routes");
    return survey_of_journeys(journeys, *request.graph, remarks);
  }
  if (text.size() > largest_table_mib << 20U) {
    throw InputError(fmt::format("over the limit of {} MiB for a table of counts", largest_table_mib));
  }
  for (const char separator : likely_separators(text)) {
    if (auto survey = survey_of_tables(text_tables(text, separator), request, remarks)) return std::move(*survey);
  }
  throw InputError(fmt::format("{}, with commas, semicolons or tabs between the cells{}", no_table, name_the_columns));
}

Survey survey_of_bytes(std::string_view bytes, const CountsRequest& request, Remarks& remarks) {
  std::string unpacked;
  if (bytes.starts_with("\x1f\x8b")) bytes = unpacked = gunzip(bytes);
  if (bytes.size() > 4 && bytes[0] == 9 && bytes[1] <= 4 && bytes[1] % 2 == 0 && bytes[3] == 0 && bytes[2] < 20) {
    throw InputError("a workbook from Excel 4 or older; open it and save it as .xlsx or CSV");
  }
  if (bytes.starts_with("%PDF")) throw InputError("a PDF cannot be read; ask for the counts as .xlsx or CSV");
  const bool xls = bytes.starts_with(compound_file_signature) || bytes.starts_with("\x09\x08");
  if (xls || bytes.starts_with("PK\3\4")) {
    auto survey = survey_of_tables(xls ? xls_tables(bytes) : workbook_tables(bytes), request, remarks);
    if (!survey) throw InputError(fmt::format("{}{}", no_table, name_the_columns));
    return std::move(*survey);
  }
  const GuessedText guess = guess_text(bytes);
  if (!guess.code_page.empty()) {
    remarks.note(fmt::format("the file is not in Unicode, and is read as {}; if names look wrong, save it as UTF-8",
                             guess.code_page));
  }
  return survey_of_text(guess.text, request, remarks);
}

ImportedCounts read_counts(std::string_view bytes, const CountsRequest& request) {
  Remarks remarks;
  Survey survey = survey_of_bytes(bytes, request, remarks);
  const PeakHour peak = find_peak_hour(survey, request.options.period, remarks);
  std::optional<Intersection> plain;
  if (request.intersection == nullptr) plain = plain_junction(survey, remarks);
  const bool lanes_known = !plain || !plain->connections.empty();
  const Intersection& junction = plain ? *plain : *request.intersection;
  ImportedCounts imported = counts_on_junction(survey, peak, junction, request.graph, lanes_known, remarks);
  imported.signal = signal_on_junction(survey, junction, request.graph, remarks);
  imported.intersection = std::move(plain);
  imported.notes = std::move(remarks.notes);
  imported.warnings = std::move(remarks.warnings);
  return imported;
}

}  // namespace
}  // namespace counts

ImportedCounts parse_counts(std::string_view bytes, const CountsRequest& request) {
  try {
    return counts::read_counts(bytes, request);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", request.file.string(), error.what()));
  }
}

}  // namespace lanefree::import
