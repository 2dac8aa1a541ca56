// The page of a flow study.

import { assumptionsSection, hasErrors, scenarioDisclosure } from './assumptions.js';
import { todayLine } from './batch_answer.js';
import { bestSignal, byFamily, inFamily, isOwnSignal, isSignal, isSimulated, laneFreeOf, lookOf } from './controls.js';
import { aside, html, section, table } from './dom.js';
import { flowAnswerNote, flowAnswerTable, flowHeadline, todayService } from './flow_answer.js';
import { flowCharts } from './flow_charts.js';
import { checkSection, withheldNote } from './flow_checks.js';
import { breakdownSection, drivenSection, rideSection } from './flow_driven.js';
import { ceilingSection, stepsSection } from './flow_ladder.js';
import { layoutSection } from './flow_layouts.js';
import { pedestrianSection } from './flow_people.js';
import { approachSection, movementSection } from './flow_service.js';
import { fixed, flow } from './format.js';
import { flagNote } from './mishaps.js';
import { replaySection } from './replay.js';
import { ownSignalSection } from './signal_timings.js';

function timingSection({ timing }) {
  const milliseconds = (key) => (row) => fixed(1000 * row[key], 1);
  const columns = [
    { title: 'Control', cell: (row) => lookOf(row.control).label },
    { title: 'Offered (veh/h)', cell: (row) => fixed(row.offered) },
    { title: 'Times real time', cell: (row) => fixed(row.real_time_factor, 1) },
    { title: 'Median latency (ms)', cell: milliseconds('median_latency') },
    { title: '99th percentile (ms)', cell: milliseconds('latency_99') },
    { title: 'Worst (ms)', cell: milliseconds('worst_latency') },
  ];
  return timing.length > 0 &&
    section(
      'timing',
      'Planning speed',
      aside(
        'Wall time on the machine that ran the study, which several runs shared. ',
        'Speed includes verification, and latency is the time to re-plan at one instant.',
      ),
      table(columns, timing, { class: 'dense' }),
    );
}

export function flowPage(given, replay) {
  const controls = byFamily(given.controls);
  const results = { ...given, controls };
  const names = controls.map((control) => control.name);
  const picker = {
    name: 'Demand',
    label: (key) => (key === 0 ? `As given, ${flow(results.volume)}` : 'Just above each control’s capacity'),
    key: hasErrors(results) ? 0 : 1,
    omitted: 'some runs',
    caption: 'A minute after the warm-up, to scale. At the given demand every control has the same arrivals. ' +
      'Vehicles that wait beyond the ends of the legs are not drawn. ' +
      (hasErrors(results) ? 'At the given demand, a dark outline is the body as it was driven, over its plan. ' : ''),
  };
  return [
    html('h1', {}, flowHeadline(results)),
    todayLine(controls, 'sustains'),
    todayService(results),
    flowAnswerTable(results),
    flagNote(controls.map((control) => [control.name, control])),
    withheldNote(results),
    flowAnswerNote(results),
    stepsSection(results),
    ceilingSection(results),
    layoutSection(results, replay),
    drivenSection(results),
    breakdownSection(results),
    flowCharts(results),
    approachSection(results),
    pedestrianSection(results),
    movementSection(results),
    rideSection(results),
    ownSignalSection(results, names),
    assumptionsSection(results, names),
    replaySection(replay, picker, [
      ...names.filter(inFamily('mixed')),
      laneFreeOf(controls)?.name ?? names.find((name) => !isSimulated(name)),
      ...names.filter(inFamily('user')),
      ...names.filter(isOwnSignal),
      bestSignal(controls)?.name,
      ...names.filter(isSignal),
      ...names,
    ]),
    checkSection(results),
    timingSection(results),
    html('section', { class: 'screen-only' }, scenarioDisclosure(results)),
  ];
}
