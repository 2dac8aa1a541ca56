// The junction's own signal: its phases as a ring-and-barrier diagram, and their timings as a table.

import { isOwnSignal } from './controls.js';
import { aside, filledTable, html, section } from './dom.js';
import { amount, distinct, fixed } from './format.js';

/** The scenario's phases, with the settings that they leave out filled in; none unless they have timings. */
export function timedPhases({ phases, signals = {} }) {
  if (!Array.isArray(phases) || !phases.every((phase) => phase?.green_time > 0)) return [];
  const { yellow, all_red, min_green, passage_time } = signals;
  return phases.map((phase, k) => ({
    ...{ yellow, all_red, passage_time, min_green, max_green: phase.green_time, ring: 1, barrier: 0 },
    ...phase,
    number: k + 1,
  }));
}

const splitOf = (phase) => phase.green_time + phase.yellow + phase.all_red;

/** Gives each phase its start. The rings cross a barrier together, when the longest has run. */
export function laidOutCycle(phases) {
  const barriers = [];
  const starts = new Map();
  let cycle = 0;
  for (const barrier of distinct(phases.map((phase) => phase.barrier)).sort((a, b) => a - b)) {
    const ringEnds = new Map();
    for (const phase of phases.filter((one) => one.barrier === barrier)) {
      starts.set(phase, ringEnds.get(phase.ring) ?? cycle);
      ringEnds.set(phase.ring, starts.get(phase) + splitOf(phase));
    }
    cycle = Math.max(...ringEnds.values());
    barriers.push(cycle);
  }
  return { starts, barriers, cycle };
}

/** Words a list of ways, as "NBL" where the results name the movement. */
export function wayNamer({ controls = [] }) {
  const names = new Map(
    controls.flatMap((control) => control.movements ?? []).map((row) => [`${row.from}-${row.to}`, row.movement]),
  );
  const name = (way) => names.get(way) ?? String(way).replace('-', '→');
  return (ways) => (Array.isArray(ways) && ways.length ? ways.map(name).join(', ') : null);
}

export function ringDiagram(phases, { starts, barriers, cycle }, named) {
  const percent = (time) => `${(100 * time) / cycle}%`;
  const light = (colour, time) => html('i', { class: colour, style: `flex:${Number(time)}` });
  const block = (phase) =>
    html(
      'div',
      { class: 'phase', style: `left:${percent(starts.get(phase))};width:${percent(splitOf(phase))}` },
      html('span', {}, html('b', {}, `${phase.number} `), named(phase.green)),
      html('div', {}, light('green', phase.green_time), light('yellow', phase.yellow), light('red', phase.all_red)),
    );
  const rings = distinct(phases.map((phase) => phase.ring)).sort();
  return html(
    'div',
    { class: 'rings', 'aria-hidden': 'true' },
    rings.map((ring) => html('div', { class: 'ring' }, phases.filter((phase) => phase.ring === ring).map(block))),
    rings.length > 1 && barriers.map((time) => html('i', { class: 'barrier', style: `left:${percent(time)}` })),
  );
}

export function phaseTable(phases, named, actuated) {
  const time = (key) => (phase) => fixed(phase[key], 1);
  const ringed = phases.some((phase) => phase.ring !== 1);
  const columns = [
    { title: 'Phase', cell: (phase) => fixed(phase.number) },
    ringed && { title: 'Barrier', cell: (phase) => fixed(phase.barrier) },
    ringed && { title: 'Ring', cell: (phase) => fixed(phase.ring) },
    { title: 'Protected', style: 'text', cell: (phase) => named(phase.green) },
    { title: 'Permitted', style: 'text', cell: (phase) => named(phase.give_way) },
    { title: 'Green (s)', cell: time('green_time') },
    { title: 'Yellow (s)', cell: time('yellow') },
    { title: 'All-red (s)', cell: time('all_red') },
    actuated && { title: 'Minimum green (s)', cell: time('min_green') },
    actuated && { title: 'Maximum green (s)', cell: time('max_green') },
    actuated && { title: 'Passage time (s)', cell: time('passage_time') },
    actuated && { title: 'Recall', style: 'text', cell: (phase) => phase.recall },
  ];
  return filledTable(columns.filter(Boolean), phases, { class: 'dense' });
}

/** `controls` are the names of those in the results. */
export function ownSignalSection(results, controls) {
  const phases = timedPhases(results.scenario);
  if (!phases.length || !controls.some(isOwnSignal)) return null;
  const [layout, named] = [laidOutCycle(phases), wayNamer(results)];
  const onRed = named(results.scenario.intersection?.turn_on_red);
  return section(
    'own-signal',
    'Today’s signal',
    aside(
      'The phases are numbered in the scenario’s order, so these may not be the controller’s own numbers. ',
      `At fixed times the cycle is ${amount(layout.cycle, 1, 's')}. `,
      controls.includes('actuated') &&
        'When actuated, each green lasts from its minimum to its maximum as traffic comes. ',
      onRed ? `${onRed} may turn on red. ` : 'No one turns on red. ',
      'The junction stands alone: no signal upstream bunches its arrivals.',
    ),
    ringDiagram(phases, layout, named),
    phaseTable(phases, named, controls.includes('actuated')),
  );
}
