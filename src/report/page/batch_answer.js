// The opening of a capacity study or a signal run: the answer as a sentence, a table and key figures.

import {
  baselineKind,
  bestSignal,
  controlHeading,
  controlPhrase,
  isSignal,
  laneFreeOf,
  lookOf,
  ownSignalMode,
  ownSignalsOf,
  ratioTo,
  signalsOf,
} from './controls.js';
import { facts, filledTable, html, small, strong, subscripted } from './dom.js';
import {
  amount,
  capitalised,
  extent,
  fixed,
  flow,
  greatest,
  interval,
  range,
  seconds,
  setting,
  withUnit,
} from './format.js';
import { flagged, mishapWords, runTotals } from './mishaps.js';

const pointAtCapacity = (control) => control?.points.find((point) => point.vehicles === control.vehicles);

export function capacityHeadline(controls) {
  const laneFree = laneFreeOf(controls);
  const best = bestSignal(controls);
  if (laneFree?.capacity == null) {
    const opening = laneFree ? 'No lane-free plan was found. ' : '';
    if (!best) return opening || 'No batch crossed the junction.';
    return [
      opening,
      isSignal(best.name) ? 'Under signals' : 'In lanes',
      ', batches cross at up to ',
      strong(flow(best.capacity)),
      `, with ${controlPhrase(best.name)}.`,
    ];
  }
  const opening = ['Lane-free, this junction’s batch capacity is ', strong(flow(laneFree.capacity))];
  if (!best) return [opening, '.'];
  return [
    opening,
    ': ',
    strong(amount(ratioTo(best, controls), 2, 'times')),
    ` the ${flow(best.capacity)} of the best ${baselineKind(best.name)}, ${controlPhrase(best.name)}.`,
  ];
}

export function signalHeadline(controls) {
  const best = bestSignal(controls);
  if (!best) return 'The batch did not cross under any signal control.';
  return [
    `This batch of ${best.vehicles} crosses in `,
    strong(seconds(best.crossing_time)),
    signalsOf(controls).length > 1 ? ' at best' : '',
    ', which is ',
    strong(flow(best.capacity)),
    `. The ${baselineKind(best.name)} is ${controlPhrase(best.name)}.`,
  ];
}

/** What the junction's own signal carries, for a user to compare with. `more(control)` adds to each figure. */
export function todayLine(controls, verb, more = () => null) {
  const own = ownSignalsOf(controls).filter((control) => control.capacity != null);
  const figure = (control, k) => [
    k > 0 && ', and ',
    strong(flow(control.capacity)),
    ownSignalMode(control),
    more(control),
  ];
  const ratios = extent(own.map((control) => ratioTo(control, controls)));
  return own.length > 0 && html(
    'p',
    { id: 'today' },
    `Today, under its own signal, it ${verb} `,
    own.map(figure),
    '.',
    ratios && [' Lane-free control carries ', strong(withUnit(range(ratios, 2), 'times')), ' that.'],
  );
}

export function capacityCell(control, controls, totals) {
  if (control.capacity == null) return null;
  const share = control.capacity / greatest(controls, (other) => other.capacity).capacity;
  return [
    flagged(html('b', {}, fixed(control.capacity)), totals),
    html(
      'span',
      { class: 'bar' },
      html('i', { style: `width:${100 * share}%;background:${lookOf(control.name).colour}` }),
    ),
  ];
}

function ratioCell(control, controls) {
  const ratio = ratioTo(control, controls);
  if (ratio == null) return null;
  const [low, high] = control.capacity_interval ?? [];
  return [
    `${fixed(ratio, 2)}×`,
    low > 0 && high - low >= 1e-6 && small(range([high, low].map((end) => laneFreeOf(controls).capacity / end), 2)),
  ];
}

const mishapsCell = ({ points }) => mishapWords(runTotals(points));

function stopCell(control) {
  const mishaps = mishapsCell(control);
  return [capitalised(control.stop_reason ?? ''), small(control.stop_detail, mishaps && ` ${mishaps}.`)];
}

export function answerTable({ kind, controls }) {
  const searched = kind === 'capacity';
  const columns = [
    { title: 'Control', cell: (control) => controlHeading(control.name) },
    {
      title: searched ? 'Capacity (veh/h)' : 'Throughput (veh/h)',
      cell: (control) => capacityCell(control, controls, runTotals(control.points)),
    },
    { title: '95% interval', cell: (control) => interval(control.capacity_interval) },
    { title: 'Lane-free ratio', cell: (control) => ratioCell(control, controls) },
    { title: 'Batch N', cell: (control) => fixed(control.vehicles) },
    { title: 'Time T (s)', cell: (control) => fixed(control.crossing_time, 2) },
    { title: 'Saturation flow (veh/h/lane)', cell: (control) => (searched ? null : fixed(control.saturation_flow)) },
    searched
      ? { title: 'Why the search stopped', style: 'prose', cell: stopCell }
      : { title: 'Mishaps', style: 'prose', cell: mishapsCell },
  ];
  return filledTable(columns, controls, { id: 'answer', class: 'answer' });
}

export function laneFreeFacts(control) {
  if (control?.capacity == null) return null;
  const score = pointAtCapacity(control)?.score ?? {};
  const peak = extent(control.points.map((point) => point.score?.peak_lateral_acceleration))?.[1];
  const tolerance = control.t_min_tolerance == null ? 'near' : `within ${setting(100 * control.t_min_tolerance)}% of`;
  return facts([
    [subscripted('T', 'min'), seconds(control.t_min), 'the least lane-free crossing time'],
    [subscripted('N', 'max'), fixed(control.n_max), [`the most that cross ${tolerance} `, subscripted('T', 'min')]],
    [
      'Peak lateral acceleration',
      amount(score.peak_lateral_acceleration, 1, 'm/s²'),
      `at capacity; ${amount(peak, 1, 'm/s²')} over all batches`,
    ],
    [
      'Least gap between vehicles',
      amount(score.least_vehicle_gap, 2, 'm'),
      `at capacity; ${amount(score.least_road_gap, 2, 'm')} to a kerb`,
    ],
  ]);
}
