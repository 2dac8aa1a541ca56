// Curves and arrows between poses {x, y, heading}. Drawings have y north, so shapes go in a group that flips them.

import { svg } from './dom.js';
import { LEG_COLOURS, pointList } from './road.js';

export const northUp = (...shapes) => svg('g', { transform: 'scale(1 -1)' }, shapes);

/** The pose so far ahead of another, and so far to its left. */
export function shifted({ x, y, heading }, ahead, left = 0) {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return { x: x + ahead * cos - left * sin, y: y + ahead * sin + left * cos, heading };
}

export const turnedRound = (pose) => ({ ...pose, heading: pose.heading + Math.PI });
export const cornersAt = (poses) => pointList(poses.map(({ x, y }) => [x, y]));

/** Radians to the left that a movement turns, from −π to π. */
export function bendOf({ from, to }, legs) {
  const bend = legs[to].direction - legs[from].direction + Math.PI;
  return Math.atan2(Math.sin(bend), Math.cos(bend));
}

/** Leaves one pose and meets the other along their headings. */
export function curveBetween(start, end) {
  const reach = 0.4 * Math.hypot(end.x - start.x, end.y - start.y);
  return `M${cornersAt([start])}C${cornersAt([shifted(start, reach), shifted(end, -reach), end])}`;
}

/** A path that ends at the pose `end`, where it gets its head. */
export function arrow(path, end, { colour, width, head, dashes }) {
  const half = width / 2 + 0.45 * head;
  const tip = [shifted(end, 0, half), shifted(end, head + width / 3), shifted(end, 0, -half)];
  return [
    svg('path', { d: path, stroke: colour, 'stroke-width': width, 'stroke-dasharray': dashes }),
    svg('polygon', { class: 'tip', fill: colour, points: cornersAt(tip) }),
  ];
}

/** A lane's arrow, as it would be painted before the stop line at `mouth`. Metres. */
export function paintedArrow(mouth, turned, straight) {
  const bend = Math.max(-1.7, Math.min(1.7, turned));
  const fork = shifted(mouth, -4.6);
  const end = straight
    ? shifted(fork, 2.2)
    : { ...shifted(fork, 1, 0.6 * Math.sign(bend)), heading: mouth.heading + bend };
  const path = `M${cornersAt([shifted(mouth, -7.5)])}L${curveBetween(fork, end).slice(1)}`;
  return arrow(path, end, { colour: 'var(--ink)', width: 0.28, head: 0.75 });
}

/** The heading or its opposite, whichever text reads along. Near the vertical it always reads upwards. */
export const readable = (heading) => Math.atan(Math.tan(heading - 0.3)) + 0.3;

/** Upright text at a place, or along the pose's heading if `along`. */
export function caption({ x, y, heading }, text, { along, ...attributes }) {
  const angle = along ? (-readable(heading) * 180) / Math.PI : 0;
  return svg(
    'text',
    { transform: `translate(${x} ${-y}) rotate(${angle})`, 'text-anchor': 'middle', ...attributes },
    text,
  );
}

export const legColour = (index) => LEG_COLOURS[index % LEG_COLOURS.length];
export const legAxis = (leg) => ({ x: 0, y: 0, heading: leg.direction });
export const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** A square picture that reaches `reach` from its middle. */
export const drawing = (label, reach, ...content) =>
  svg(
    'svg',
    { class: 'drawing', role: 'img', 'aria-label': label, viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}` },
    content,
  );
