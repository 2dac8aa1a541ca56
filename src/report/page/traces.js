// Unpacks traces (packed_trace.hpp has the format), and tells where a vehicle is at any time.

import { greatest } from './format.js';
import { approachFinder } from './road.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function unpacked(text, resolution) {
  let at = 0;
  const next = () => {
    let number = 0;
    for (let weight = 1;; weight *= 32) {
      const letter = BASE64.indexOf(text[at++]);
      number += (letter % 32) * weight;
      if (letter < 32) return number;
    }
  };
  const values = [];
  let [value, slope] = [0, 0];
  while (at < text.length) {
    const folded = next();
    slope += folded % 2 ? -(folded + 1) / 2 : folded / 2;
    for (let count = folded === 0 ? 1 + next() : 1; count > 0; count--) values.push((value += slope) / resolution);
  }
  return values;
}

/** A vehicle with no samples never entered. `kind` is that of any that has none of its own. */
export function openTrace(trace, scene, kind) {
  const approachOf = approachFinder(scene);
  const { step, vehicles, resolution } = trace;
  const open = ({ channels, ...vehicle }) => {
    for (const [name, text] of Object.entries(channels)) vehicle[name] = unpacked(text, resolution[name]);
    const enters = vehicle.x.length ? vehicle.first * step : Infinity;
    return {
      kind,
      ...vehicle,
      step,
      enters,
      leaves: (vehicle.first + vehicle.x.length - 1) * step,
      approach: approachOf(vehicle),
    };
  };
  return { ...trace, vehicles: vehicles.map(open), driven: trace.driven?.vehicles.map(open) };
}

export const TIME_SLACK = 1e-6; // s, for rounding in times

/** The last sample at or before a time. */
export function sampleAt(vehicle, time) {
  return Math.max(0, Math.min(vehicle.x.length - 1, Math.floor((time + TIME_SLACK - vehicle.enters) / vehicle.step)));
}

/** Null while the vehicle is not on the road. Controls hold between samples; the rest is interpolated. */
export function stateAt(vehicle, time) {
  if (time < vehicle.enters - TIME_SLACK || time > vehicle.leaves + TIME_SLACK) return null;
  const before = sampleAt(vehicle, time);
  const after = Math.min(before + 1, vehicle.x.length - 1);
  const share = (time - vehicle.enters) / vehicle.step - before;
  const between = (values) => values[before] + share * (values[after] - values[before]);
  const turn = vehicle.heading[after] - vehicle.heading[before];
  return {
    vehicle,
    x: between(vehicle.x),
    y: between(vehicle.y),
    speed: between(vehicle.speed),
    heading: vehicle.heading[before] + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
    acceleration: vehicle.acceleration[before],
    steering: vehicle.steering[before],
  };
}

export const statesAt = (trace, time) => trace.vehicles.map((vehicle) => stateAt(vehicle, time)).filter(Boolean);

export const lightAt = (head, time) => head.changes.findLast(([from]) => from <= time + TIME_SLACK)?.[1] ?? 'red';

export const degrees = (radians) => (radians * 180) / Math.PI;

/** When the vehicles are closest about the centre, which makes the most telling still picture. */
export function busiestTime(trace) {
  const times = Array.from({ length: 100 }, (_, k) => (k * trace.end) / 100);
  const crowding = (time) => statesAt(trace, time).reduce((sum, { x, y }) => sum + Math.exp(-(x * x + y * y) / 400), 0);
  return greatest(times, crowding);
}
