#include "import/counts/sheet_survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "base/interrupt.hpp"
#include "base/wording.hpp"
#include "import/counts/attributes.hpp"
#include "import/counts/cells.hpp"
#include "import/counts/count_cells.hpp"
#include "import/counts/row_label.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

constexpr std::string_view unmotorised_note = "pedestrians and bicycles are left out";

bool is_volume_caption(const std::string& key) {
  return key == "volume" || key == "volumevph" || key.starts_with("trafficvol");
}

/// Whether one row holds the volumes and the others hold settings, as in Synchro's files and reports.
bool lists_settings(const Block& block) {
  const auto has_volumes = [](const TableRow* row) { return is_volume_caption(key_of((*row)[0])); };
  return block.layout->column(Role::record) || (block.layout->wide && std::ranges::any_of(block.rows, has_volumes));
}

class SurveyReader {
 public:
  explicit SurveyReader(Remarks& remarks) : remarks_(remarks), attributes_(survey_, remarks) {}

  void read(const Block& block) {
    enter(block);
    if (block.layout->unmotorised) remarks_.note(std::string(unmotorised_note));
    if (titles_.unmotorised) {
      return remarks_.note(fmt::format("the table at {} is titled as pedestrians or bicycles, and is left out",
                                       block.table->place(*block.rows.front())));
    }
    RowTimes times(block);
    const bool settings = !times.timed() && lists_settings(block);
    for (const TableRow* row : block.rows) {
      throw_if_interrupted();
      RowLabel label = row_label(block, times, *row);
      const std::string key = key_of(settings ? (*row)[block.layout->column(Role::record).value_or(0)]
                                              : label.caption + (times.timed() ? times.time_text(*row) : ""));
      if (attributes_.read_row(block, *row, key) || (settings && !is_volume_caption(key))) continue;
      if (settings) label = {};
      read_row(times, *row, label, key);
    }
  }

  Survey finish() {
    if (survey_.records.empty()) {
      for (const auto& [block, row] : totals_) read_total_alone(*block, *row);
    }
    attributes_.finish();
    // Where there are times, rows without them are only a summary.
    const bool timed = std::ranges::any_of(survey_.records, [](const Record& one) { return one.start.has_value(); });
    const auto usable = [&](const Record& one) { return !one.counts.empty() && one.start.has_value() == timed; };
    if (!unplaced_.empty() && std::ranges::none_of(survey_.records, usable)) {
      throw InputError(fmt::format("the counts at {} name no approach and turn, as \"NBL\" or \"From South, Left\" do",
                                   some_of(unplaced_, 3)));
    }
    if (!unplaced_.empty()) remarks_.warn("left out, as they name no movement: the counts at " + some_of(unplaced_));
    if (!untimed_.empty()) remarks_.warn("left out, as they have no time: the counts at " + some_of(untimed_));
    return std::move(survey_);
  }

 private:
  void enter(const Block& block) {
    block_ = &block;
    ++block_number_;
    titles_ = block.titles.label();
    cells_ = std::make_unique<CountCells>(block, remarks_);
  }

  void read_row(RowTimes& times, const TableRow& row, const RowLabel& label, const std::string& key) {
    if (label.summary) {
      if (block_->layout->wide && is_total(key)) cells_->check_totals(row);
      if (block_->layout->wide && key.find("total") != std::string::npos && !times.timed())
        totals_.emplace_back(block_, &row);
      return;
    }
    const Record record = times.record_for(row, label.caption + label.label.vehicles);
    if (times.timed() && !record.start) {
      const std::string time = times.time_text(row);
      if (starts_with_digit(time)) {
        throw InputError(
            fmt::format("{}: {} is not a time of day; write it as in 07:15", record.place, in_quotes(time)));
      }
      const Label said = label_in(joined({time, label.caption}, " "));
      const bool sums_a_class = !said.vehicles.empty() || said.unmotorised;
      if (!sums_a_class) untimed_.push_back(record.place);
      return;
    }
    read_counts(row, label.label, record);
    cells_->check_unread(row);
  }

  /// A table whose only row is "Total" gives an hour's volumes.
  void read_total_alone(const Block& block, const TableRow& row) {
    enter(block);
    read_counts(row, {}, {.place = block.table->place(row)});
  }

  void read_counts(const TableRow& row, const Label& row_label, const Record& blank) {
    const std::size_t first = survey_.records.size();
    for (const CountColumn& column : block_->layout->counts) {
      if (column.index >= row.cells.size() && block_->layout->wide) break;
      if (row[column.index].empty() && block_->layout->wide) continue;
      const Label label = count_label(*block_, column, row_label, titles_);
      const auto count = count_of(row, column, label);
      if (!count) continue;
      const bool may_be_subtotal = blank.length >= hour;
      if (!may_be_subtotal) cells_->add_to_sums(column.index, count->value.value_or(0));
      const std::string period = joined({label.period, blank.period}, " ");
      if (survey_.records.size() == first || column.moment || survey_.records.back().period != period) {
        Record& record = survey_.records.emplace_back(blank);
        record.block = block_number_;
        record.period = period;
        record.hourly_rates = label.hourly_rate;
        if (column.moment) record.start = column.moment->start;
        if (column.moment) record.length = column.moment->length;
      }
      survey_.records.back().counts.push_back(*count);
    }
    if (survey_.records.size() == first && blank.start) {  // nothing came in that time
      Record& record = survey_.records.emplace_back(blank);
      record.block = block_number_;
      record.period = joined({titles_.period, row_label.period, blank.period}, " ");
    }
  }

  std::optional<Count> count_of(const TableRow& row, const CountColumn& column, const Label& label) {
    const std::string_view cell = row[column.index];
    if (label.unmotorised) remarks_.note(std::string(unmotorised_note));
    const auto movement = label.unmotorised ? std::nullopt : movement_of(label);
    if (!movement) {
      const bool lost = !label.unmotorised && number_in(cell).value_or(0) != 0;
      const std::string place = block_->table->place(row);
      if (lost && (unplaced_.empty() || unplaced_.back() != place)) unplaced_.push_back(place);
      return std::nullopt;
    }
    const int index = survey_.index_of(*movement);
    attributes_.read_columns(*block_->layout, row, index);
    // A row of its own with no count is a missing count; an empty cell among others is a zero.
    if (cell.empty() && block_->layout->counts.size() > 1) return std::nullopt;
    note_assumptions(label);
    const std::string part = joined({label.on_red ? "on red" : "", std::string(block_->layout->cell(row, Role::lane))});
    const Count count{index, number_for(part), number_for(label.vehicles), cells_->value(row, column.index, *movement)};
    if (count.value > 0.0) survey_.movements[index].used = true;
    return count;
  }

  void note_assumptions(const Label& label) {
    if (label.on_red) remarks_.note("right turns on red are added to the other right turns");
    if (label.bare)
      remarks_.warn("\"North\" and the like are taken as the side that traffic comes from, not its way of travel");
    if (!label.from || label.street.empty() || !block_->layout->wide) return;
    if (Side& side = survey_.sides[*label.from]; side.street.empty()) side.street = label.street;
  }

  /// 0 for the empty text.
  int number_for(const std::string& text) {
    return text.empty() ? 0 : numbers_.try_emplace(text, static_cast<int>(numbers_.size()) + 1).first->second;
  }

  Remarks& remarks_;
  Survey survey_;
  Attributes attributes_;
  std::map<std::string, int> numbers_;
  std::vector<std::string> unplaced_;
  std::vector<std::string> untimed_;
  std::vector<std::pair<const Block*, const TableRow*>> totals_;

  const Block* block_ = nullptr;
  int block_number_ = 0;
  Label titles_;
  std::unique_ptr<CountCells> cells_;
};

}  // namespace

Survey survey_of_blocks(const std::vector<Block>& blocks, Remarks& remarks) {
  SurveyReader reader(remarks);
  for (const Block& block : blocks) reader.read(block);
  return reader.finish();
}

}  // namespace lanefree::import::counts
