// How each approach and each movement fares at the given demand.

import { controlHeading, lookOf, ownSignalsOf } from './controls.js';
import { aside, choice, filledTable, html, refill, section, small, table } from './dom.js';
import { delayText } from './flow_answer.js';
import { distinct, fixed, flow } from './format.js';
import { flagged } from './mishaps.js';

/** Results of the first release have no approaches. */
export function approachSection({ controls, volume, scenario }) {
  const measured = controls.filter((control) => control.approaches?.length > 0);
  if (!measured.length) return null;
  const cell = (service, control) =>
    service?.mean_delay == null ? null : [
      flagged(delayText(service), control),
      html('b', { class: 'level' }, service.level_of_service),
      service.volume_to_capacity != null && small(`v/c ${fixed(service.volume_to_capacity, 2)}`),
    ];
  const heading = ({ approach, from, volume }) =>
    [approach, scenario.legs?.[from]?.street, flow(volume)].filter(Boolean).join(' · ');
  const columns = [
    { title: 'Control', cell: (control) => controlHeading(control.name) },
    ...measured[0].approaches.map((row, k) => ({
      title: heading(row),
      cell: (control) => cell(control.approaches[k], control),
    })),
    { title: 'Junction', cell: (control) => cell(control.overall, control) },
  ];
  return section(
    'approaches',
    `Each approach at ${flow(volume)}`,
    aside(
      'Mean delay in seconds, and the level of service, which here follows from delay alone. ',
      measured.some((control) => control.capacity != null) && 'The v/c is that of the fullest lane group.',
    ),
    table(columns, measured, { class: 'answer' }),
  );
}

/** Each leg's movements from left to right, as a count sheet has them. Those without compass names keep their order. */
export function inTurnOrder(movements) {
  const legs = distinct(movements.map((row) => row.from));
  const turn = (row) => 'ULTR'.indexOf(/^[NSEW]B([ULTR])$/.exec(row.movement)?.[1]);
  return [...movements].sort((a, b) => legs.indexOf(a.from) - legs.indexOf(b.from) || turn(a) - turn(b));
}

function movementTable(control) {
  const critical = new Set(control.critical_movements);
  const starred = critical.size < control.movements.length;
  const name = (row) => row.movement + (starred && critical.has(row.movement) ? '*' : '');
  const columns = [
    { title: 'Movement', cell: (row) => (row.from == null ? html('b', {}, 'Junction') : name(row)) },
    { title: 'Legs', style: 'text', cell: (row) => row.from && `${row.from}\u00a0→\u00a0${row.to}` },
    { title: 'Volume (veh/h)', cell: (row) => fixed(row.volume) },
    { title: 'Capacity (veh/h)', cell: (row) => fixed(row.capacity) },
    { title: 'v/c', cell: (row) => fixed(row.volume_to_capacity, 2) },
    { title: 'Mean delay (s)', cell: (row) => flagged(delayText(row), control) },
    { title: '95th-percentile delay (s)', cell: (row) => delayText(row, 'delay_95') },
    { title: 'Level of service', cell: (row) => row.level_of_service },
    { title: '95th-percentile queue (veh)', cell: (row) => fixed(row.queue_95) },
    { title: 'Saturation flow (veh/h/lane)', cell: (row) => fixed(row.saturation_flow) },
    { title: 'Manual’s capacity (veh/h)', cell: (row) => fixed(row.manual_capacity) },
    { title: 'Manual’s delay (s)', cell: (row) => fixed(row.manual_delay, 1) },
  ];
  const has = (key) => control.movements.some((row) => row[key] != null);
  return [
    filledTable(columns, [...inTurnOrder(control.movements), control.overall], { class: 'dense' }),
    aside(
      has('capacity')
        ? 'A movement’s capacity is the most that it is served as all demand is raised until its own queue grows. ' +
          'Movements that share lanes split that capacity by volume and have one v/c. Any is F where v/c is over 1. '
        : 'With no capacity there is no v/c, so these levels follow from delay alone. ',
      has('capacity') && control.movements.some((row) => row.capacity == null) &&
        'One with no capacity was too light ever to fill its lanes. ',
      starred && critical.size > 0 && '* marks those whose queues grow first, and so set the junction’s capacity. ',
      has('saturation_flow') &&
        'The capacity manual’s formula applies only to a movement that has its lanes to itself and never gives way' +
          (has('manual_capacity') ? '.' : ', and here none does.'),
    ),
  ];
}

export function movementSection({ controls, volume }) {
  const measured = controls.filter((control) => control.overall);
  if (!measured.length) return null;
  const first = ownSignalsOf(measured)[0] ?? measured[0];
  const body = html('div', {}, movementTable(first));
  const options = measured.map((control) => [control, lookOf(control.name).label]);
  const menus = choice('Control', options, first, (control) => refill(body, movementTable(control)));
  return section('movements', `Each movement at ${flow(volume)}`, html('div', { class: 'choices' }, menus), body);
}
