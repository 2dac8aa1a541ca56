// How the replay draws people: walk signals, pedestrians, and human drivers.

import { inFamily } from './controls.js';
import { html, refill, svg } from './dom.js';
import { lengthOf, pointList } from './road.js';
import { lightAt } from './traces.js';

const WALK_COLOURS = { red: '#ff6a55', yellow: '#ffc21a', green: '#2fe0a8' };

// In a square from -1 to 1, with y up. Each light has its own figure, so that shape tells it as well as colour.
const WALK_FIGURES = {
  green: 'M0 .62v.01M0 .3L-.05-.15L-.45-.7M-.05-.15L.25-.35L.4-.7M-.45-.05L0 .3L.45 .05',
  yellow: 'M-.4 .6H.4L-.4-.6H.4Z',
  red: 'M0 .62v.01M-.12-.7V.25H.12V-.7M-.35-.15L-.25 .25H.25L.35-.15',
};

export const isPedestrian = ({ kind }) => kind === 'pedestrian';

const walkFigure = (light) => svg('path', { class: 'figure', d: WALK_FIGURES[light], stroke: WALK_COLOURS[light] });
const walkBox = () => svg('rect', { x: -1, y: -1, width: 2, height: 2, rx: 0.3, fill: '#2b333b' });

/** A tint on the crossing while it is the pedestrians', and a box by the leg's exit, where no other signal stands. */
export function drawnWalkSignal(crossing, reach, leftHand) {
  const [inner, outer, opposite] = leftHand ? [...crossing.area].reverse() : crossing.area;
  const size = reach / 32;
  const beyond = (from, axis) => (1.4 * size * (outer[axis] - from[axis])) / (lengthOf(from, outer) || 1);
  const [x, y] = [0, 1].map((axis) => outer[axis] + beyond(inner, axis) + beyond(opposite, axis));
  const box = svg('g', { transform: `translate(${x} ${y}) scale(${size})` });
  const tint = svg('polygon', { points: pointList(crossing.area), opacity: 0.4 });
  const element = svg('g', { class: 'walk-signal' }, tint, box);
  const update = (time) => {
    const light = lightAt(crossing, time);
    if (element.getAttribute('data-light') === light) return;
    element.setAttribute('data-light', light);
    tint.setAttribute('fill', light === 'red' ? 'none' : WALK_COLOURS[light]);
    refill(box, walkBox(), walkFigure(light));
  };
  return { element, update };
}

/** Larger than life where the picture is too wide for that. */
export const personShape = (width, reach) => svg('circle', { class: 'person', r: Math.max(width / 2, reach / 80) });

/** A human driver's vehicle is hollow, with a head in it. Any other is solid, with a windscreen. */
export function bodyShapes({ length, width, kind }, colour) {
  const outline = { x: -length / 2, y: -width / 2, width: length, height: width, rx: width * 0.15 };
  if (kind === 'human') {
    return [
      svg('rect', { ...outline, class: 'human', stroke: colour }),
      svg('circle', { cx: length * 0.1, r: width * 0.24, fill: colour }),
    ];
  }
  return [
    svg('rect', { ...outline, class: 'car', fill: colour }),
    svg('rect', { class: 'screen', x: length * 0.14, y: -width * 0.34, width: length * 0.14, height: width * 0.68 }),
  ];
}

/** Of what any of the scenes' traces has. */
export function peopleLegend(scenes) {
  const traces = scenes.flatMap((scene) => Object.values(scene.traces));
  const has = (kind) => traces.some(({ vehicles }) => vehicles?.some((vehicle) => vehicle.kind === kind));
  const key = (label, reach, shapes) =>
    html(
      'span',
      {},
      svg(
        'svg',
        { class: 'key', viewBox: `${-reach} -1.1 ${2 * reach} 2.2`, 'aria-hidden': true },
        svg('g', { transform: 'scale(1 -1)' }, shapes),
      ),
      label,
    );
  const car = (label, kind) => key(label, 2.5, bodyShapes({ length: 4.5, width: 1.8, kind }, '#56616c'));
  const signal = (label, light) => key(label, 1.1, [walkBox(), walkFigure(light)]);
  const keys = [
    (has('human') || scenes.some((scene) => Object.keys(scene.traces).some(inFamily('mixed')))) &&
    [car('Automated', 'automated'), car('Human driver', 'human')],
    has('pedestrian') && key('Pedestrian, larger than life', 1.1, personShape(1.3, 0)),
    traces.some(({ crossings }) => crossings?.some(({ changes }) => changes.length > 0)) &&
    [signal('Walk', 'green'), signal('Finish crossing', 'yellow'), signal('Wait', 'red')],
  ].flat().filter(Boolean);
  return keys.length > 0 && html('p', { class: 'aside legend', id: 'people-legend' }, keys);
}
