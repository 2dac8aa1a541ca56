// Draws a scene's road, whatever its shape, and tells which of its legs a vehicle came from.

import { html, svg, swatch } from './dom.js';
import { greatest } from './format.js';

// By leg, anticlockwise. Red and green are left to the signals.
export const LEG_COLOURS = ['#0072b2', '#d98e00', '#2b333b', '#aa4499', '#56b4e9', '#8a5a2b'];
const BAR_PITCH = 1.2; // m from one bar of a zebra to the next
const COMPASS = new Map(Object.entries({
  N: 'north',
  NE: 'north-east',
  E: 'east',
  SE: 'south-east',
  S: 'south',
  SW: 'south-west',
  W: 'west',
  NW: 'north-west',
}));

export const pointList = (points) => points.map(([x, y]) => `${x.toFixed(3)},${y.toFixed(3)}`).join(' ');

function legPhrase({ name, street }) {
  const place = COMPASS.has(name) ? `the ${COMPASS.get(name)}` : name;
  return street ? `${place} (${street})` : place;
}

const approachesOf = ({ legs }) =>
  legs.map((leg, k) => ({ ...leg, label: `From ${legPhrase(leg)}`, colour: LEG_COLOURS[k % LEG_COLOURS.length] }));

/** A flow's vehicle may be past the junction when its trace starts, but its id names its movement. */
export function approachFinder(scene) {
  const approaches = approachesOf(scene);
  const legOfMovement = new Map(scene.flow ? scene.movements : []);
  return ({ id, heading }) =>
    approaches[legOfMovement.get(id.replace(/-\d+$/, ''))] ??
      greatest(approaches.filter(({ entry }) => entry), ({ direction }) => -Math.cos((heading[0] ?? 0) - direction));
}

export function approachLegend(scene) {
  const entries = approachesOf(scene).filter(({ entry }) => entry);
  return html(
    'p',
    { class: 'aside legend' },
    entries.map(({ label, colour }) => [html('span', {}, swatch(colour), label), ' ']),
  );
}

const pointAlong = ([ax, ay], [bx, by], share) => [ax + share * (bx - ax), ay + share * (by - ay)];
export const lengthOf = ([ax, ay], [bx, by]) => Math.hypot(bx - ax, by - ay);

/** The area's first two corners are at one kerb, and its last two at the other. */
function drawnZebra({ area: [a, b, c, d] }) {
  const bars = Math.min(200, Math.max(1, Math.round(lengthOf(a, d) / BAR_PITCH)));
  const bar = (_, k) => {
    const [from, to] = [(k + 0.22) / bars, (k + 0.78) / bars];
    const corners = [pointAlong(a, d, from), pointAlong(b, c, from), pointAlong(b, c, to), pointAlong(a, d, to)];
    return svg('polygon', { points: pointList(corners) });
  };
  return svg('g', { class: 'zebra' }, Array.from({ length: bars }, bar));
}

function drawnRoundabout({ outer_radius: outer, island_radius: island, lanes }) {
  return [
    svg('circle', { class: 'circulatory', r: outer }),
    lanes > 1 && svg('circle', { class: 'marking lane', r: (outer + island) / 2 }),
    svg('circle', { class: 'obstacle', r: island }),
  ];
}

/**
 * The land comes in convex pieces. Their outlines go down first, so that the fills hide the seams between them.
 * A run may have its own crossings, and a roundabout's are never where the junction's were.
 */
export function drawnRoad({ kerbs, obstacles, markings, roundabout, crossings = [] }, ownCrossings) {
  const drawn = (polygons, style) =>
    polygons.map((corners) => svg('polygon', { class: style, points: pointList(corners) }));
  const land = kerbs.slice(obstacles);
  return [
    markings.map(({ kind, ends }) => svg('polyline', { class: `marking ${kind}`, points: pointList(ends) })),
    drawn(land, 'kerb-edge'),
    drawn(land, 'kerb'),
    drawn(kerbs.slice(0, obstacles), 'obstacle'),
    roundabout && drawnRoundabout(roundabout),
    (ownCrossings ?? (roundabout ? [] : crossings)).map(drawnZebra),
  ];
}
