// The scenario's road to scale, over the map that it was made from, and its lanes as a table.

import {
  bendOf,
  caption,
  cornersAt,
  curveBetween,
  drawing,
  legAxis,
  legColour,
  northUp,
  paintedArrow,
  shifted,
} from '../../report/page/arrows.js';
import { aside, document, filledTable, html, section, svg, swatch } from '../../report/page/dom.js';
import { distinct, fixed, listed } from '../../report/page/format.js';
import { pointList } from '../../report/page/road.js';

function drawnMap({ lanes, junctions }) {
  const lane = ({ line, width, for_cars }) =>
    svg('polyline', {
      class: for_cars ? 'map-lane' : 'map-lane other',
      points: pointList(line),
      'stroke-width': width - 0.15,
    });
  return svg(
    'g',
    { id: 'map' },
    junctions.map((shape) => svg('polygon', { class: 'map-junction', points: pointList(shape) })),
    lanes.map(lane),
  );
}

/** The movements that may leave from a lane, from the driver's left to right. */
const movementsFrom = ({ movements, legs }, leg, lane) =>
  movements
    .filter(({ from, links }) => from === leg && links.some(([own]) => own === lane))
    .sort((a, b) => bendOf(b, legs) - bendOf(a, legs));

function laneArrows(data) {
  const painted = (mouth, movement) => paintedArrow(mouth, bendOf(movement, data.legs), movement.turn === 'T');
  return data.legs.map(({ lanes_in }, leg) =>
    lanes_in.map((mouth, lane) => movementsFrom(data, leg, lane).map((movement) => painted(mouth, movement)))
  );
}

function drawnScenario(data, reach) {
  const { legs, movements, pavement, markings } = data;
  const median = (leg) => {
    const corner = (out, side) => shifted(legAxis(leg), out, leg.offset + (side * leg.median) / 2);
    const corners = [corner(leg.setback, 1), corner(2 * reach, 1), corner(2 * reach, -1), corner(leg.setback, -1)];
    return svg('polygon', { class: 'median', points: cornersAt(corners) });
  };
  const connections = ({ from, to, links }) =>
    links.map(([own, next]) =>
      svg('path', {
        class: 'connection',
        stroke: legColour(from),
        d: curveBetween(legs[from].lanes_in[own], legs[to].lanes_out[next]),
      })
    );
  return svg(
    'g',
    { id: 'ours' },
    svg('polygon', { class: 'pavement', points: pointList(pavement) }),
    legs.filter((leg) => leg.median > 0).map(median),
    markings.map(({ kind, ends }) => svg('polyline', { class: `marking ${kind}`, points: pointList(ends) })),
    movements.map(connections),
    laneArrows(data),
  );
}

function roadDrawing(data) {
  const reach = Math.max(...data.legs.map((leg) => leg.setback + Math.abs(leg.offset))) + 28;
  const size = reach / 24;
  const name = (leg) =>
    caption(shifted(legAxis(leg), reach - 2 * size, leg.offset), leg.name, {
      'font-size': 1.4 * size,
      'font-weight': 700,
    });
  const corner = { x: size - reach, y: size - reach, heading: 0 };
  return drawing(
    'The road to scale, with north up',
    reach,
    northUp(
      drawnMap(data.map),
      drawnScenario(data, reach),
      svg('polyline', { class: 'ruler', points: cornersAt([corner, shifted(corner, 10)]) }),
    ),
    data.legs.map(name),
    caption(shifted(corner, 0, size), '10 m · north is up', { 'font-size': size, 'text-anchor': 'start' }),
  );
}

function layerSwitches() {
  const toggle = (id, colour, label) => {
    const change = ({ target }) =>
      document.getElementById(id).setAttribute('display', target.checked ? 'inline' : 'none');
    return html('label', {}, html('input', { type: 'checkbox', checked: '', change }), ' ', swatch(colour), label);
  };
  return html(
    'p',
    { class: 'aside layers' },
    toggle('map', '#c3c8ce', 'The map’s lanes (green where cars may not go)'),
    ' ',
    toggle('ours', 'var(--accent)', 'The scenario'),
  );
}

function legTable(data) {
  const laneUse = (leg) => {
    const letters = leg.lanes_in.map((_, lane) =>
      distinct(movementsFrom(data, data.legs.indexOf(leg), lane).map(({ turn }) => turn)).join('') || '–'
    );
    if (!data.scenario.intersection?.left_hand) letters.reverse(); // lanes count from the kerb
    return letters.length ? html('span', { class: 'lane-use' }, letters.map((one) => html('b', {}, one))) : null;
  };
  const columns = [
    { title: 'Leg', cell: (leg) => [swatch(legColour(data.legs.indexOf(leg))), leg.name] },
    { title: 'Street', style: 'text', cell: (leg) => leg.street || null },
    { title: 'Bearing', cell: (leg) => `${(Math.round(90 - (leg.direction * 180) / Math.PI) + 720) % 360}°` },
    { title: 'Lanes in, from the driver’s left', style: 'text', cell: laneUse },
    { title: 'Lanes out', cell: (leg) => fixed(leg.lanes_out.length) },
    { title: 'Lane width (m)', cell: (leg) => fixed(leg.lane_width, 2) },
    { title: 'Median (m)', cell: (leg) => (leg.median > 0 ? fixed(leg.median, 1) : null) },
    { title: 'Length (m)', cell: (leg) => fixed(leg.length) },
    { title: 'Speed limit (km/h)', cell: (leg) => (leg.speed_limit ? fixed(3.6 * leg.speed_limit) : null) },
  ];
  return filledTable(columns, data.legs, { class: 'dense' });
}

export function roadSection(data) {
  const { left_hand, banned = [] } = data.scenario.intersection ?? {};
  return section(
    'road',
    'The road and its lanes',
    aside(
      data.map_file
        ? 'The scenario’s legs are straight, and keep the lanes that they have at the stop line. '
        : 'No map was given, so this is a plain junction made to suit the counts. Check its lanes against the street. ',
      `Traffic keeps ${left_hand ? 'left' : 'right'}. Thin lines join each lane to those that it leads to. `,
      banned.length > 0 && `No one may go ${listed(banned.map((way) => way.replace('-', '→')))}.`,
    ),
    data.map_file ? layerSwitches() : null,
    roadDrawing(data),
    legTable(data),
  );
}
