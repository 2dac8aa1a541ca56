#include <fmt/core.h>

#include "counts/sheets.hpp"

namespace lanefree::testing {
namespace {

/// Six rows, of which the second to the fifth are the peak: NBT 140, EBT 4, with 51 in the busiest.
std::string six_rows(const std::string& heading, const std::vector<std::string>& times) {
  std::string text = heading + ";NBT;EBT\n";
  const std::vector<int> counts{5, 20, 30, 50, 40, 10};
  for (std::size_t i = 0; i < counts.size(); ++i) text += fmt::format("{};{};1\n", times[i], counts[i]);
  return text;
}

TEST(PeakHour, EverySpellingOfTimeGivesTheSameHour) {
  struct Case {
    std::string heading;
    std::vector<std::string> times;
    std::string peak;
  };
  for (const Case& one : std::vector<Case>{
           {"TIME", {"=\"0000\"", "=\"0015\"", "=\"0030\"", "=\"0045\"", "=\"0100\"", "=\"0115\""}, "00:15 to 01:15"},
           {"Time", {"0", "15", "30", "45", "100", "115"}, "00:15 to 01:15"},
           {"Time", {"700.0", "715.0", "730.0", "745.0", "800.0", "815.0"}, "07:15 to 08:15"},
           {"", {"7:00", "7:15:00", "07.30", "7h45", "8 am", "8:14:59.9"}, "07:15 to 08:15"},
           {"Zeit", {"7.00", "7.15", "7.30", "7.45", "8.00", "8.15"}, "07:15 to 08:15"},
           {"Start Time", {"11:30 AM", "11:45 AM", "12:00 PM", "12:15 p.m.", "12:30pm", "12:45 PM"}, "11:45 to 12:45"},
           {"Time", {"12:15", "12:30", "12:45", "1:00", "1:15", "1:30"}, "12:30 to 13:30"},
           {"Time", {"23:15", "23:30", "23:45", "0:00", "0:15", "0:30"}, "23:30 to 00:30"},
           {"Period End", {"7:15", "7:30", "7:45", "8:00", "8:15", "8:30"}, "07:15 to 08:15"},
           {"Interval",
            {"7:00-7:15", "7:15 \u2013 7:30", "0730-0745", "7:45 to 8:00 AM", "8:00-8:14", "8:15-8:30"},
            "07:15 to 08:15"},
           {"From;To",
            {"7:00;7:15", "7:15;7:30", "7:30;7:45", "7:45;8:00", "8:00;8:15", "8:15;8:30"},
            "07:15 to 08:15"},
           {"Hour;Time", {"7;7:00", "7;7:15", "7;7:30", "7;7:45", "8;8:00", "8;8:15"}, "07:15 to 08:15"},
           {"Zeit", {"00.00", "00.15", "00.30", "00.45", "01.00", "01.15"}, "00:15 to 01:15"},
           {"HH;MM", {"7;0", "7;15", "7;30", "7;45", "8;0", "8;15"}, "07:15 to 08:15"},
           {"Time", {"0,25", "0,2604167", "0,2708333", "0,28125", "0,2916667", "0,3020833"}, "06:15 to 07:15"},
           {"Timestamp",
            {"2024-03-05T23:15:00Z", "2024-03-05T23:30:00-05:00", "2024-03-05 23:45", "2024-03-06", "6 Mar 2024 0:15",
             "March 6, 2024 12:30 AM"},
            "23:30 to 00:30 on 2024-03-05"},
           {"Date;Time", {"3/5/24;2315", ";2330", ";2345", "3/6/24;0", ";15", ";30"}, "23:30 to 00:30 on 3/5/24"},
           {"Date;Time",
            {"5.3.2024;23:15", ";23:30", ";23:45", "6.3.2024;0:00", ";0:15", ";0:30"},
            "23:30 to 00:30 on 5.3.2024"},
       }) {
    const std::string text = six_rows(one.heading, one.times);
    SCOPED_TRACE(text);
    ImportedCounts counts;
    EXPECT_EQ(input_error([&] { counts = counts_of(text); }), "no error");
    EXPECT_EQ(volumes_of(counts), (Volumes{{"NBT", 140}, {"EBT", 4}}));
    EXPECT_EQ(counts.demand.peak_hour_factor, 0.706);  // 144 / (4 × 51)
    EXPECT_THAT(lines(counts.notes), HasSubstr("the peak hour is " + one.peak + ", with 144 veh/h"));
  }
}

TEST(PeakHour, IsFoundAmongDaysAndJunctions) {
  std::string text = "Turning Movement Count,\n15 Minute Counts,\nDATE,TIME,INTID,NBL,NBT,EBT,EBR\n";
  for (const int date : {11, 12}) {
    for (int quarter = 0; quarter < 96; ++quarter) {
      const bool busy = date == 12 && quarter >= 67 && quarter < 71;
      const std::string when = fmt::format("10/{}/2025,=\"{:02}{:02}\"", date, quarter / 4, quarter % 4 * 15);
      text += fmt::format("{},1,{},{},7,*,\n{},2,900,900,900,900,\n", when, quarter == 68 ? "*" : "2", busy ? 100 : 9,
                          when);
    }
  }
  const ImportedCounts counts = counts_of(text, "1");
  EXPECT_EQ(volumes_of(counts), (Volumes{{"NBL", 6}, {"NBT", 400}, {"EBT", 28}}));
  EXPECT_THAT(lines(counts.notes), HasSubstr("16:45 to 17:45 on 10/12/2025"));
  EXPECT_THAT(lines(counts.warnings), HasSubstr("too low: NBL in 1 of 4 rows"));
  EXPECT_THAT(lines(counts.warnings), HasSubstr("missing throughout, and given no traffic: EBR"));
}

TEST(PeakHour, FiveMinuteRowsGiveTheBusiestFifteen) {
  std::string text = "Time,NBT,EBT\n";
  for (int row = 0; row < 12; ++row) text += fmt::format("8:{:02},{},0\n", 5 * row, row >= 2 && row <= 4 ? 20 : 10);
  const ImportedCounts counts = counts_of(text);
  EXPECT_EQ(volumes_of(counts).at("NBT"), 150);
  EXPECT_EQ(counts.demand.peak_hour_factor, 0.625);
}

TEST(PeakHour, NeverSpansAGapOrCountsATotal) {
  const ImportedCounts counts = counts_of(
      "Time,NBT,EBT\n7:00,1,0\n7:15,1,0\n7:30,30,0\n7:45,30,0\nHourly Total,62,0\nShare,49%,0%\n*** BREAK ***\n"
      "16:00,40,0\n16:15,20,0\n16:30,2,0\n16:45,2,0\n16:00-17:00,64,0\nGrand Total,126,0\nApprch %,100,0");
  EXPECT_EQ(volumes_of(counts).at("NBT"), 64);
  EXPECT_EQ(counts.demand.peak_hour_factor, 0.4);
  EXPECT_THAT(lines(counts.warnings), HasSubstr("implausibly low"));
  EXPECT_THAT(lines(counts.warnings), Not(HasSubstr("totals")));
}

TEST(PeakHour, OtherLengthsOfRow) {
  const ImportedCounts hourly = counts_of("Hour,NBT,EBT\n7,10,1\n8,30,1\n9,20,1");
  EXPECT_EQ(volumes_of(hourly).at("NBT"), 30);
  EXPECT_EQ(hourly.demand.peak_hour_factor, 1);
  const ImportedCounts half = counts_of("Time,NBT,EBT\n7:00,10,1\n7:15,20,1");
  EXPECT_EQ(volumes_of(half).at("NBT"), 60);
  EXPECT_THAT(lines(half.warnings), HasSubstr("for 30 minutes, not for a whole hour"));
  EXPECT_THAT(lines(counts_of("Time,NBT,EBT\n7:00,10,1\n7:30,,").warnings), HasSubstr("line 3 is in the peak hour"));
  EXPECT_EQ(volumes_of("15 Minute Counts\nTime,NBT,EBT\n700,10,1").at("NBT"), 40);
  EXPECT_EQ(volumes_of("60 Minute Counts\nTime,NBT,EBT\n700,10,1\n1700,12,1").at("NBT"), 12);
  EXPECT_EQ(volumes_of("Time,NBT (veh/h),EBT (veh/h)\n7:00,100,4\n7:30,200,4").at("NBT"), 150);
  EXPECT_EQ(counts_of(",NBT,EBT\n,100,4\nPHF,0.9,0.9").demand.peak_hour_factor, 0.9);
}

TEST(PeakHour, ClassesAddUpUnlessTheirTotalIsGiven) {
  const std::string classes =
      "Time,Movement,Class,Volume\n7:00,NBT,Cars,10\n7:00,NBT,Light Goods,3\n7:00,NBT,Bicycles,9\n7:00,EBT,Cars,1\n";
  EXPECT_EQ(volumes_of(classes).at("NBT"), 13);
  EXPECT_EQ(volumes_of("Movement,Heavy Vehicle,Volume\nNBT,false,10\nNBT,true,3").at("NBT"), 13);
  EXPECT_EQ(volumes_of(classes + "7:00,NBT,All,14").at("NBT"), 14);
  EXPECT_EQ(volumes_of("Cars\nNBT,EBT\n10,1\nLight Goods Vehicles\nNBT,EBT\n3,0").at("NBT"), 13);
}

}  // namespace
}  // namespace lanefree::testing
