// The page of a sweep: the answer, what is missing, and the sections that other files draw.

import { assumptionsSection, scenarioDisclosure } from './assumptions.js';
import {
  baselineKind,
  bestSignal,
  controlHeading,
  controlPhrase,
  inFamily,
  LANE_FREE,
  lookOf,
  ratioTo,
} from './controls.js';
import { aside, callout, disclosure, facts, filled, filledTable, html, small, strong, subscripted } from './dom.js';
import { CLOSENESS_COLUMNS } from './flow_driven.js';
import {
  capitalised,
  counted,
  distinct,
  extent,
  fixed,
  greatest,
  interval,
  listed,
  range,
  setting,
  withUnit,
} from './format.js';
import { flagged, flagNote, mishapWords, runTotals } from './mishaps.js';
import { replaySection } from './replay.js';
import { ownSignalSection } from './signal_timings.js';
import { breakEvenLines, curveHeadline, curveOfSweep, curveSection } from './sweep_curve.js';
import { placePhrase, sweepGrid } from './sweep_grid.js';
import { heatSection } from './sweep_heat.js';
import { trendSection } from './sweep_trends.js';

function sweepHeadline(results, grid) {
  const lead = grid.rows.some((row) => row.name === LANE_FREE && row.capacity != null)
    ? LANE_FREE
    : bestSignal(grid.rows)?.name;
  if (lead == null) {
    const delays = extent(grid.rows.map((row) => row.delay));
    return delays
      ? ['Over this sweep, mean delay is ', strong(withUnit(range(delays, 1), 's')), '.']
      : 'No point of this sweep has a result.';
  }
  const rows = grid.rows.filter((row) => row.name === lead && row.capacity != null);
  const ratios = extent(results.points.map(({ controls }) => ratioTo(bestSignal(controls), controls)));
  const subject = lead === LANE_FREE ? `lane-free ${grid.quantity}` : `${grid.quantity} under ${controlPhrase(lead)}`;
  const varied = grid.axes.length ? ` of ${listed(grid.axes.map((axis) => axis.name))}` : '';
  return [
    `Over ${counted(rows.length, 'setting')}${varied}, ${subject}${
      grid.searched ? '' : ` in a batch of ${results.vehicles}`
    } is `,
    strong(withUnit(range(extent(rows.map((row) => row.capacity))), 'veh/h')),
    '.',
    ratios && [
      ' That is ',
      strong(withUnit(range(ratios, 2), 'times')),
      ` that of the best ${baselineKind(bestSignal(grid.rows).name)} at the same setting.`,
    ],
  ];
}

function sweepAnswerTable({ axes, rows, controls, searched, isFlow, quantity }) {
  const rowsOf = (name) => rows.filter((row) => row.name === name);
  const isLevel = (name) => rowsOf(name).some((row) => row.studied_at != null);
  const extreme = (sign) => (name) => {
    const row = greatest(rowsOf(name), (one) => (one.capacity == null ? null : sign * one.capacity));
    return row &&
      [
        flagged(html('b', {}, fixed(row.capacity)), row),
        row.capacity_interval && ` (${interval(row.capacity_interval)})`,
        small(
          placePhrase(axes.filter((axis) => !isLevel(name) || axis.key !== 'demand.automated_share'), row.point.values),
        ),
      ];
  };
  const stops = (name) => {
    const reasons = rowsOf(name).map((row) => row.stop_reason).filter(Boolean);
    return distinct(reasons).map((reason) =>
      html('div', {}, `${capitalised(reason)}: ${fixed(reasons.filter((other) => other === reason).length)}`)
    );
  };
  const spread = (key, digits) => (name) => range(extent(rowsOf(name).map((row) => row[key])), digits);
  const least = (key) => (name) => fixed(extent(rowsOf(name).map((row) => row.tracking?.[key]))?.[0], 2);
  const columns = [
    { title: 'Control', cell: controlHeading },
    { title: `Lowest ${quantity} (veh/h)`, style: 'text', cell: extreme(-1) },
    { title: `Highest ${quantity} (veh/h)`, style: 'text', cell: extreme(1) },
    { title: 'Lane-free ratio', cell: spread('ratio', 2) },
    { title: 'Crossing time (s)', cell: spread('time', 2) },
    { title: 'Mean delay (s)', cell: spread('delay', 1) },
    { title: 'Least gap to a pedestrian (m)', cell: least('least_pedestrian_gap') },
    { title: 'Least time to collision (s)', cell: least('least_time_to_collision') },
    searched && !isFlow && { title: 'Why the searches stopped', style: 'prose', cell: stops },
    { title: 'Mishaps', style: 'prose', cell: (name) => mishapWords(runTotals(rowsOf(name))) },
  ];
  return filledTable(columns.filter(Boolean), controls, { id: 'answer', class: 'answer' });
}

function sweepFacts({ rows, searched }) {
  const plans = rows.filter((row) => row.name === LANE_FREE);
  const spread = (value, digits, unit) => withUnit(range(extent(plans.map(value)), digits), unit);
  return plans.length > 0 && facts([
    [subscripted('T', 'min'), searched ? spread((row) => row.t_min, 2, 's') : null],
    [subscripted('N', 'max'), searched ? spread((row) => row.n_max, 0) : null],
    ['Peak lateral acceleration', spread((row) => row.score?.peak_lateral_acceleration, 1, 'm/s²')],
    ['Least gap between vehicles', spread((row) => row.score?.least_vehicle_gap, 2, 'm')],
  ]);
}

function sweepGaps({ points, missing }, { axes, rows, isFlow }) {
  const lacks = (row) => row.capacity == null && (!isFlow || row.capacity_withheld || !row.overall);
  const why = (row) => row.stop_reason ?? row.capacity_withheld ?? (isFlow ? 'no run counts' : 'no batch crossed');
  const gap = (
    point,
    lead,
    reason,
  ) => [html('b', {}, `Point ${point.index} ${lead}`), ` (${placePhrase(axes, point.values)})`, reason];
  const gaps = [
    ...points.filter((point) => point.error != null).map((point) => () => gap(point, 'failed', `: ${point.error}`)),
    ...rows.filter(lacks).map((row) => () =>
      gap(row.point, `has no figure for ${controlPhrase(row.name)}`, `: ${why(row)}.`)
    ),
    ...missing.map((point) => () => gap(point, 'is missing', '.')),
  ];
  if (!gaps.length) return null;
  const shownAtOnce = 8;
  const rest = gaps.slice(shownAtOnce);
  const failed = points.filter((point) => point.error != null).length;
  const box = callout(
    'gaps',
    `Of ${counted(points.length + missing.length, 'point')}, ${fixed(failed)} failed and ${fixed(missing.length)} ${
      missing.length === 1 ? 'is' : 'are'
    } missing`,
    gaps.slice(0, shownAtOnce).map((words) => words()),
    'trouble',
  );
  return filled(box, {}, [
    rest.length > 0 &&
    disclosure(`${fixed(rest.length)} more`, () => html('ul', {}, rest.map((words) => html('li', {}, words())))),
  ]);
}

function sweepTable({ axes, rows, quantity }) {
  return filledTable(
    [
      { title: 'Control', cell: (row) => lookOf(row.name).label },
      ...axes.map((axis) => ({ title: axis.title, cell: (row) => setting(row.point.values[axis.key]) })),
      { title: `${capitalised(quantity)} (veh/h)`, cell: (row) => flagged(fixed(row.capacity), row) },
      { title: '95% interval', cell: (row) => interval(row.capacity_interval) },
      { title: 'Normalised', cell: (row) => fixed(row.normalised_capacity, 3) },
      { title: 'Mean delay (s)', cell: (row) => fixed(row.delay, 1) },
      { title: 'Pedestrians’ wait (s)', cell: (row) => fixed(row.wait, 1) },
      { title: 'Contacts', cell: (row) => fixed(row.contacts) },
      ...CLOSENESS_COLUMNS,
      { title: 'N', cell: (row) => fixed(row.vehicles) },
      { title: 'T (s)', cell: (row) => fixed(row.crossing_time, 2) },
      { title: 'T min (s)', cell: (row) => fixed(row.t_min, 2) },
      { title: 'N max', cell: (row) => fixed(row.n_max) },
      { title: 'Search stopped', style: 'text', cell: (row) => row.stop_reason },
      {
        title: 'Notes on the point',
        style: 'text',
        cell: ({ name, point }) => name === point.controls[0].name && point.notes?.join(' '),
      },
    ],
    rows,
    { id: 'points' },
  );
}

export function sweepPage(results, replay) {
  const grid = sweepGrid(results);
  const places = new Map(results.points.map((point) => [point.index, placePhrase(grid.axes, point.values)]));
  const peak = greatest(grid.rows.filter((row) => row.name === LANE_FREE), (row) => row.capacity);
  const caption = grid.isFlow ? 'A minute just above each control’s capacity, where it has one. To scale. ' : null;
  const curve = curveOfSweep(grid);
  const drawable = grid.rows.length > 0;
  const opening = curve ? results.points[Math.floor(results.points.length / 2)] : peak?.point;
  return [
    html('h1', {}, (curve && curveHeadline(curve, grid)) ?? sweepHeadline(results, grid)),
    breakEvenLines(results),
    curve && curveSection(curve, grid),
    drawable &&
    [
      sweepAnswerTable(grid),
      flagNote(grid.controls.map((name) => [name, runTotals(grid.rows.filter((row) => row.name === name))])),
      aside(
        'Brackets hold 95% intervals. The ratio is lane-free over the control at the same setting. ',
        grid.searched && !grid.isFlow &&
          [
            'Crossing time is ',
            subscripted('T', 'min'),
            ' for lane-free, and that of the batch at capacity for signals.',
          ],
      ),
      sweepFacts(grid),
    ],
    sweepGaps(results, grid),
    ownSignalSection(results, grid.controls),
    assumptionsSection(results, grid.controls),
    drawable && grid.axes.length > 1 && heatSection(grid),
    drawable && grid.axes.length > 0 && !curve && trendSection(grid),
    replaySection(replay, { name: 'Setting', label: (index) => places.get(index), key: opening?.index, caption }, [
      ...grid.controls.filter(inFamily('mixed')),
      LANE_FREE,
      bestSignal(peak?.point.controls ?? [])?.name,
      ...grid.controls,
    ]),
    html(
      'section',
      { class: 'screen-only' },
      drawable && disclosure('Every point', () => sweepTable(grid)),
      scenarioDisclosure(results),
    ),
  ];
}
