// Draws one crossing to scale, in metres with north up: the road, signals, trails and road users.

import { DOMPoint, filled, refill, svg } from './dom.js';
import { greatest } from './format.js';
import { bodyShapes, drawnWalkSignal, isPedestrian, personShape } from './people.js';
import { drawnRoad, pointList } from './road.js';
import { degrees, lightAt, sampleAt, stateAt } from './traces.js';

const TRAIL_SECONDS = 0.5;
const PERSON_COLOUR = '#1b2229';
const LAMP_COLOURS = { red: '#e0301e', yellow: '#ffc21a', green: '#00b386' };

const placed = ({ x, y, heading }) =>
  `translate(${x.toFixed(3)} ${y.toFixed(3)}) rotate(${degrees(heading).toFixed(2)})`;
const setShown = (element, shown) => element.setAttribute('display', shown ? 'inline' : 'none');

/** A coloured stop line, and beside it three lamps, so that place tells the light as well as colour. */
function drawnHead(head, heads, reach, leftHand) {
  const size = reach / 50;
  const line = svg('rect', { y: -head.width / 2, width: size * 0.6, height: head.width });
  const lamps = Object.keys(LAMP_COLOURS).map((
    light,
    k,
  ) => [light, svg('circle', { cy: (1 - k) * size * 1.9, r: size * 0.75 })]);

  // The lamps stand off the road, beyond any lanes of the same approach that lie between this one and the kerb.
  const [cos, sin] = [Math.cos(head.heading), Math.sin(head.heading)];
  const side = leftHand ? -1 : 1;
  const toKerb = (other) => side * ((other.x - head.x) * sin - (other.y - head.y) * cos);
  const outer = heads.filter((other) => Math.cos(other.heading - head.heading) > 0.99 && toKerb(other) > 0.1);
  const right = side * (Math.max(head.width / 2, ...outer.map((other) => toKerb(other) + other.width / 2)) + size * 4);
  const back = size * (4 + 6.5 * outer.length);
  const post = { x: head.x + right * sin - back * cos, y: head.y - right * cos - back * sin, heading: 0 };

  const element = svg(
    'g',
    { class: 'head' },
    svg('g', { transform: placed(head) }, line),
    svg(
      'g',
      { transform: placed(post) },
      svg('rect', {
        x: -size * 1.1,
        y: -size * 3,
        width: size * 2.2,
        height: size * 6,
        rx: size * 0.6,
        fill: '#2b333b',
      }),
      lamps.map(([, lamp]) => lamp),
    ),
  );
  const update = (time) => {
    const shown = lightAt(head, time);
    element.setAttribute('data-light', shown);
    line.setAttribute('fill', LAMP_COLOURS[shown]);
    for (const [light, lamp] of lamps) lamp.setAttribute('fill', light === shown ? LAMP_COLOURS[light] : '#49535d');
  };
  return { element, update };
}

/** In a flow there are too many paths to keep, so only that of the picked vehicle is drawn. */
function drawnVehicle(vehicle, inFlow, reach) {
  const { width } = vehicle;
  const colour = isPedestrian(vehicle) ? PERSON_COLOUR : vehicle.approach.colour;
  const path = svg('polyline', { class: 'path', stroke: colour });
  const trail = svg('polyline', { class: 'trail', stroke: colour, 'stroke-width': width * 0.4 });
  const body = svg(
    'g',
    { class: isPedestrian(vehicle) ? 'pedestrian' : 'vehicle', 'data-id': vehicle.id },
    svg('title', {}, vehicle.id),
    isPedestrian(vehicle) ? personShape(width, reach) : bodyShapes(vehicle, colour),
  );
  const places = vehicle.x.map((x, k) => pointList([[x, vehicle.y[k]]]));
  const update = (time, picked) => {
    const state = stateAt(vehicle, time);
    const tip = state ? [pointList([[state.x, state.y]])] : [];
    const since = (from) => [...places.slice(sampleAt(vehicle, from), sampleAt(vehicle, time) + 1), ...tip].join(' ');
    path.setAttribute('points', time < vehicle.enters || (inFlow && picked !== vehicle.id) ? '' : since(0));
    path.classList.toggle('picked', picked === vehicle.id);
    trail.setAttribute('points', state ? since(time - TRAIL_SECONDS) : '');
    setShown(body, state);
    if (state) body.setAttribute('transform', placed(state));
  };
  return { path, trail, body, update };
}

/** A body as it was really driven, over the one that follows the plan. */
function drawnOutline(vehicle) {
  const { length, width } = vehicle;
  const outline = svg('rect', { class: 'driven', x: -length / 2, y: -width / 2, width: length, height: width });
  const update = (time) => {
    const state = stateAt(vehicle, time);
    setShown(outline, state);
    if (state) outline.setAttribute('transform', placed(state));
  };
  return { outline, update };
}

/** In the picture's own frame, where y runs down. */
function drawnRuler(reach) {
  const metres = [1000, 500, 200, 100, 50, 20, 10, 5, 2].find((length) => length < reach / 2) ?? 1;
  const [left, bottom, tick] = [-0.92 * reach, 0.92 * reach, 0.02 * reach];
  return [
    svg('path', { class: 'ruler', d: `M${left} ${bottom - tick}v${tick}h${metres}v${-tick}` }),
    svg('text', { x: left, y: bottom - 2.2 * tick, 'font-size': reach * 0.052 }, `${metres} m`),
  ];
}

/** Fills `picture` with the square within `reach` metres of the centre, and returns what moves it to a time. */
export function drawStage(picture, scene, trace, reach) {
  const heads = trace.heads.map((head) => drawnHead(head, trace.heads, reach, scene.left_hand));
  const vehicles = trace.vehicles.map((vehicle) => drawnVehicle(vehicle, scene.flow, reach));
  const walks = (trace.crossings ?? []).filter(({ changes }) => changes.length > 0).map((one) =>
    drawnWalkSignal(one, reach, scene.left_hand)
  );
  const driven = (trace.driven ?? []).map(drawnOutline);
  const ring = svg('circle', { class: 'ring' });
  const link = svg('polyline', { class: 'gap' });
  picture.setAttribute('viewBox', `${-reach} ${-reach} ${2 * reach} ${2 * reach}`);
  refill(
    picture,
    svg(
      'g',
      { transform: 'scale(1 -1)' },
      drawnRoad(trace.road ?? scene, trace.crossings),
      vehicles.map((one) => one.path),
      [...heads, ...walks].map((signal) => signal.element),
      vehicles.map((one) => one.trail),
      vehicles.map((one) => one.body),
      driven.map((one) => one.outline),
      ring,
      link,
    ),
    drawnRuler(reach),
  );

  return (time, picked, state, nearest) => {
    for (const part of [...heads, ...walks, ...vehicles, ...driven]) part.update(time, picked);
    setShown(ring, state);
    if (state) {
      filled(ring, { cx: state.x, cy: state.y, r: Math.hypot(state.vehicle.length, state.vehicle.width) * 0.7 }, []);
    }
    link.setAttribute('points', nearest ? pointList(nearest.ends) : '');
  };
}

/** The vehicle at or near a click; undefined for a click on nothing. */
export function vehicleUnder(event, picture, states) {
  const toScreen = picture.firstChild.getScreenCTM();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
  const distance = (state) => Math.hypot(state.x - x, state.y - y);
  const fingerReach = 20 / toScreen.a; // m
  return greatest(
    states.filter((state) => distance(state) < state.vehicle.length / 2 + fingerReach),
    (state) => -distance(state),
  )?.vehicle;
}
