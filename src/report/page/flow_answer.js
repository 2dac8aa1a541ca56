// The opening of a flow study: the answer as a sentence and a table.

import { capacityCell } from './batch_answer.js';
import {
  baselineKind,
  bestSignal,
  controlHeading,
  controlPhrase,
  isOwnSignal,
  laneFreeOf,
  ownSignalMode,
  ownSignalsOf,
  ratioTo,
  rivalsOf,
  saturationFlows,
} from './controls.js';
import { aside, filledTable, html, small, strong } from './dom.js';
import { inTurnOrder } from './flow_service.js';
import { amount, distinct, fixed, flow, greatest, interval, listed, range, withUnit } from './format.js';
import { flagged, mishapWords } from './mishaps.js';

export const bounded = (text, isBound) => (text != null && isBound ? `≥\u00a0${text}` : text);
export const delayText = (service, key = 'mean_delay') =>
  bounded(fixed(service?.[key], 1), service?.delay_is_lower_bound);

function delayHeadline({ controls, volume }) {
  const best = greatest(controls, ({ overall }) => -(overall?.mean_delay ?? NaN));
  if (!best) return `At ${flow(volume)}, no vehicle’s delay was measured.`;
  return [
    `At ${flow(volume)}, mean delay is `,
    strong(withUnit(delayText(best.overall), 's')),
    controls.length > 1 ? ' at best, under ' : ' under ',
    controlPhrase(best.name),
    '.',
  ];
}

export function flowHeadline(results) {
  const { controls } = results;
  const laneFree = laneFreeOf(controls);
  const rival = greatest(rivalsOf(controls), (control) => control.capacity);
  if (laneFree?.capacity == null) {
    if (!rival) return delayHeadline(results);
    return ['This junction sustains ', strong(flow(rival.capacity)), ` under ${controlPhrase(rival.name)}.`];
  }
  const opening = ['Lane-free, this junction sustains ', strong(flow(laneFree.capacity))];
  if (!rival) return [opening, '.'];
  const signal = bestSignal(controls);
  const times = (control) => strong(amount(ratioTo(control, controls), 2, 'times'));
  return [
    opening,
    ': ',
    times(signal),
    ` what the best ${baselineKind(signal.name)} does`,
    rival === signal
      ? `, ${controlPhrase(signal.name)}`
      : [', and ', times(rival), ` what ${controlPhrase(rival.name)} does`],
    '.',
  ];
}

/** How the junction fares under its own signal at the given demand, with or without a capacity. */
export function todayService({ controls, volume }) {
  const own = ownSignalsOf(controls).filter(({ overall }) => overall?.mean_delay != null);
  const figure = (control, k) => [
    k > 0 && ', and ',
    strong(flagged(withUnit(delayText(control.overall), 's'), control)),
    ` (level ${control.overall.level_of_service})`,
    ownSignalMode(control),
  ];
  const opening = own.some((control) => control.capacity != null)
    ? `At the given ${flow(volume)}, today’s mean delay is `
    : 'Today, under its own signal, mean delay is ';
  return own.length > 0 && html('p', { id: 'today-service' }, opening, own.map(figure), '.');
}

function runMishaps(control) {
  if (control.failure) return `Failed: ${control.failure}`;
  return control.runs === 0 ? 'Left out; see the notes' : mishapWords(control);
}

/** The critical movements, with an approach's name in place of all of its own. */
function limitedBy({ critical_movements: critical, movements, approaches }) {
  if (!critical?.length) return null;
  if (critical.length === movements.length) return 'All';
  const isCritical = (row) => critical.includes(row.movement);
  const name = (row) => {
    const whole = movements.every((other) => other.from !== row.from || isCritical(other));
    return (whole && approaches?.find(({ from }) => from === row.from)?.approach) || row.movement;
  };
  return distinct(inTurnOrder(movements).filter(isCritical).map(name)).join(', ');
}

/** The higher of today's capacities, so that no gain is overstated. */
const todaysCapacity = (controls) => greatest(ownSignalsOf(controls), (control) => control.capacity)?.capacity;

export function flowAnswerTable({ controls }) {
  const today = todaysCapacity(controls);
  const overToday = ({ name, capacity }) =>
    today && capacity && !isOwnSignal(name) ? `${fixed(capacity / today, 2)}×` : null;
  const delay = (control) => {
    const [mean, ends] = [flagged(delayText(control.overall), control), control.overall?.mean_delay_interval];
    return mean && [mean, ends && !control.overall.delay_is_lower_bound && small(range(ends, 1))];
  };
  const ratio = (control) => ratioTo(control, controls) && `${fixed(ratioTo(control, controls), 2)}×`;
  const capacity = (control) =>
    control.capacity_withheld ? flagged('Withheld', control) : capacityCell(control, controls, control);
  const columns = [
    { title: 'Control', cell: (control) => controlHeading(control.name) },
    { title: 'Capacity (veh/h)', cell: capacity },
    { title: '95% interval', cell: (control) => interval(control.capacity_interval) },
    { title: 'Limited by', style: 'prose', cell: limitedBy },
    { title: 'Over today', cell: overToday },
    { title: 'Lane-free ratio', cell: ratio },
    { title: 'v/c', cell: ({ overall }) => fixed(overall?.volume_to_capacity, 2) },
    { title: 'Mean delay (s)', cell: delay },
    { title: 'Level of service', cell: ({ overall }) => overall?.level_of_service },
    { title: 'Mishaps', style: 'prose', cell: runMishaps },
  ];
  return filledTable(columns, controls, { id: 'answer', class: 'answer' });
}

export function flowAnswerNote({ controls, volume, scenario }) {
  const factor = scenario.demand?.peak_hour_factor;
  const saturation = saturationFlows(controls);
  return aside(
    controls.some((control) => control.capacity != null) &&
      'Capacity is the flow past which some queue grows without bound, with the demand’s shares kept. ',
    todaysCapacity(controls) && !controls.every(({ name }) => isOwnSignal(name)) &&
      '“Over today” divides it by the most that today’s signal sustains. ',
    `Delay and its level of service are at the given demand of ${flow(volume)}`,
    factor < 1 && `, which is the hour’s ${fixed(volume * factor)} over a peak hour factor of ${fixed(factor, 2)}`,
    '. ',
    controls.some(({ overall }) => overall?.mean_delay_interval) && 'Under a delay is its 95% interval. ',
    controls.some(({ overall }) => overall?.delay_is_lower_bound) &&
      '≥ marks a delay that leaves out the rest of the wait of vehicles that had not left when their run ended. ',
    saturation.length > 0 && `Measured saturation flow straight on is ${listed(saturation)}.`,
  );
}
