// The peak hour: a turning-movement diagram, its table, and the balance of vehicles.

import {
  arrow,
  bendOf,
  caption,
  curveBetween,
  drawing,
  legAxis,
  legColour,
  northUp,
  readable,
  shifted,
  shortened,
  turnedRound,
} from '../../report/page/arrows.js';
import { aside, filledTable, html, section, svg, swatch, table } from '../../report/page/dom.js';
import { capitalised, distinct, fixed, flow, listed } from '../../report/page/format.js';

export const totalOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
export const volumeOf = (movements) => totalOf(movements.map(({ volume }) => volume));
const vehicles = (volume) =>
  fixed(volume, volume > 0 && volume < 10 && Math.abs(volume - Math.round(volume)) > 0.05 ? 1 : 0);

/** Where each movement starts and ends in a schematic junction: side by side on each leg, so that none cross there. */
export function schematicEnds({ legs, movements, scenario }, radius, spacing) {
  const side = scenario.intersection?.left_hand ? -1 : 1;
  const outermostLast = [...movements].sort((a, b) => side * (bendOf(b, legs) - bendOf(a, legs)));
  const place = (movement, end) =>
    outermostLast.filter((other) => other[end] === movement[end]).indexOf(movement) + 0.7;
  return (movement) => [
    turnedRound(shifted(legAxis(legs[movement.from]), radius, side * spacing * place(movement, 'from'))),
    shifted(legAxis(legs[movement.to]), radius, -side * spacing * place(movement, 'to')),
  ];
}

function turningDiagram(data) {
  const { legs, movements } = data;
  const [radius, spacing] = legs.length > 4 ? [150, 17] : [125, 24];
  const endsOfMovement = schematicEnds(data, radius, spacing);
  const busiest = Math.max(1, ...movements.map(({ volume }) => volume));
  const band = (movement) => {
    const [start, end] = endsOfMovement(movement);
    const width = 1 + (0.55 * spacing * movement.volume) / busiest;
    const style = { colour: legColour(movement.from), width, head: 8, dashes: movement.volume > 0 ? null : '3 4' };
    return svg('g', { opacity: 0.85 }, svg('title', {}, movement.name), arrow(curveBetween(start, end), end, style));
  };
  const figure = (movement) =>
    caption(shifted(endsOfMovement(movement)[0], -24), vehicles(movement.volume), {
      along: true,
      'font-size': 15,
      'font-weight': 600,
    });
  const heading = (leg, index) => {
    const total = (end) => vehicles(volumeOf(movements.filter((movement) => movement[end] === index)));
    const middle = { ...shifted(legAxis(leg), radius + 85), heading: readable(leg.direction + Math.PI / 2) };
    const name = shortened([leg.name, leg.street].filter(Boolean).join(' · '), 28);
    return [
      caption(shifted(middle, 0, 10), name, { along: true, 'font-size': 15, 'font-weight': 600 }),
      caption(shifted(middle, 0, -10), `${total('from')} in, ${total('to')} out`, { along: true, 'font-size': 14 }),
    ];
  };
  return drawing(
    'Turning movements in vehicles an hour',
    radius + 120,
    northUp(movements.map(band)),
    movements.map(figure),
    legs.map(heading),
  );
}

function movementTable({ legs, movements }) {
  const types = distinct(movements.flatMap(({ shares }) => Object.keys(shares))).filter((type) => type !== 'car');
  const ofType = (type) => ({ volume, shares }) => (volume * shares[type] > 0 ? vehicles(volume * shares[type]) : null);
  const columns = [
    { title: 'Movement', cell: ({ name, from }) => [swatch(legColour(from)), name] },
    { title: 'Legs', style: 'text', cell: ({ from, to }) => `${legs[from].name}→${legs[to].name}` },
    { title: 'Lanes', cell: ({ links }) => fixed(distinct(links.map(([own]) => own)).length) },
    { title: 'All (veh/h)', cell: ({ volume }) => vehicles(volume) },
    ...types.map((type) => ({ title: capitalised(type), cell: ofType(type) })),
  ];
  const rows = [...movements].sort((a, b) => a.from - b.from || bendOf(b, legs) - bendOf(a, legs));
  return filledTable(columns, rows, { class: 'dense' });
}

export function trafficSection(data) {
  if (!data.counts_file) {
    return section(
      'traffic',
      'Turning movements',
      html(
        'p',
        {},
        `No counts were given. The scenario has a default of ${
          flow(volumeOf(data.movements))
        }, which is not this junction’s traffic.`,
      ),
    );
  }
  const { peak_hour_factor: factor = 1, pedestrians } = data.scenario.demand;
  const people = Object.entries(pedestrians ?? {}).map(([leg, count]) => `${vehicles(count)} on ${leg}`);
  return section(
    'traffic',
    'Turning movements',
    aside(
      'Motor vehicles in the peak hour, as counted. ',
      factor < 1 && `Studies divide them by the peak hour factor, ${fixed(factor, 2)}. `,
      people.length > 0 && `Pedestrians an hour, who cross in a flow study: ${listed(people)}.`,
    ),
    html('div', { class: 'side-by-side' }, turningDiagram(data), movementTable(data)),
  );
}

export function balanceSection({ counts_file, counted: inFile, movements, left_out }) {
  if (!counts_file) return null;
  const rows = [
    ['In the scenario', volumeOf(movements)],
    ...left_out.map(([reason, volume]) => [`Left out: ${reason}`, volume]),
    ['Counted in the file', inFile],
  ];
  const columns = [
    { title: 'Motor vehicles in the peak hour', cell: ([name]) => name },
    { title: 'veh/h', cell: ([, volume]) => vehicles(volume) },
    { title: 'Share', cell: ([, volume]) => (inFile > 0 ? `${fixed((100 * volume) / inFile, 1)}%` : null) },
  ];
  return section('balance', 'The balance of vehicles', table(columns, rows, { class: 'dense' }));
}
