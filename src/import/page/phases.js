// The signal that was imported: a diagram for each phase, and their timings.

import { arrow, cornersAt, curveBetween, drawing, legAxis, northUp, shifted } from '../../report/page/arrows.js';
import { aside, html, section, small, svg } from '../../report/page/dom.js';
import { amount, setting } from '../../report/page/format.js';
import { laidOutCycle, phaseTable, ringDiagram, timedPhases } from '../../report/page/signal_timings.js';
import { schematicEnds } from './traffic.js';

const wayOf = ({ from, to }, legs) => `${legs[from].name}-${legs[to].name}`;

function phaseDiagram(data, phase, index) {
  const { legs, movements, phase_names } = data;
  const endsOfMovement = schematicEnds(data, 36, legs.length > 4 ? 3.5 : 5.5);
  const drawn = (ways, style) =>
    movements.filter((movement) => ways?.includes(wayOf(movement, legs))).map((movement) => {
      const [start, end] = endsOfMovement(movement);
      return arrow(curveBetween(start, end), end, { head: 6, ...style });
    });
  const street = (leg) =>
    svg('polyline', {
      class: 'street',
      'stroke-width': 40,
      points: cornersAt([legAxis(leg), shifted(legAxis(leg), 80)]),
    });
  return html(
    'figure',
    {},
    drawing(
      `Phase ${index + 1}`,
      50,
      northUp(
        legs.map(street),
        drawn(phase.give_way, { colour: '#56616c', width: 1.8, dashes: '4 3' }),
        drawn(phase.green, { colour: '#007a59', width: 3 }),
      ),
    ),
    html(
      'figcaption',
      {},
      html('b', {}, `${index + 1}`),
      phase.green_time > 0 && ` · ${setting(phase.green_time, 's')} green`,
      phase_names[index] ? [html('br'), small(phase_names[index].split(':')[0])] : null,
    ),
  );
}

export function signalSection(data) {
  const { scenario, movements, legs } = data;
  if (!scenario.phases?.length) {
    return section(
      'signal',
      'The signal',
      html('p', {}, 'No signal was imported. The signal controls derive their own phases from the movements.'),
    );
  }
  const names = new Map(movements.map((movement) => [wayOf(movement, legs), movement.name]));
  const named = (ways) => (ways?.length ? ways.map((way) => names.get(way) ?? way).join(', ') : null);
  const timed = timedPhases(scenario);
  const layout = timed.length > 0 ? laidOutCycle(timed) : null;
  const onRed = named(scenario.intersection?.turn_on_red);
  const numbered = scenario.phases.map((phase, k) => ({ ...phase, number: k + 1 }));
  return section(
    'signal',
    'The signal',
    aside(
      layout
        ? `At fixed times the cycle is ${amount(layout.cycle, 1, 's')}. `
        : 'The phases have no timings; each control sets its own. ',
      onRed ? `${onRed} may turn on red. ` : 'No one turns on red. ',
      'Phases are numbered as the scenario lists them. Solid arrows are protected, and dashed ones give way. ',
      'Where two solid ones cross, the signal controls make one give way.',
    ),
    html('div', { class: 'phases' }, scenario.phases.map((phase, k) => phaseDiagram(data, phase, k))),
    layout && ringDiagram(timed, layout, named),
    phaseTable(layout ? timed : numbered.map((phase) => ({ ring: 1, ...phase })), named, layout != null),
  );
}
