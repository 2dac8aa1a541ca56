// The gap between a vehicle's body and its nearest neighbour's, for display. The verifier's figures are the record.

import { greatest } from './format.js';

function bodyCorners({ vehicle: { length, width }, x, y, heading }) {
  const [cos, sin] = [Math.cos(heading) / 2, Math.sin(heading) / 2];
  return [[1, 1], [-1, 1], [-1, -1], [1, -1]].map((
    [along, across],
  ) => [x + along * length * cos - across * width * sin, y + along * length * sin + across * width * cos]);
}

const edgesOf = (corners) => corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]);

/** True if all of `others` lie beyond one edge of an anticlockwise polygon. */
function liesBeyond(corners, others) {
  return edgesOf(corners).some(([[ax, ay], [bx, by]]) =>
    others.every(([x, y]) => (bx - ax) * (y - ay) - (by - ay) * (x - ax) < 0)
  );
}

function linkToEdge([x, y], [[ax, ay], [bx, by]]) {
  const [dx, dy] = [bx - ax, by - ay];
  const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
  const foot = [ax + share * dx, ay + share * dy];
  return { gap: Math.hypot(x - foot[0], y - foot[1]), ends: [[x, y], foot] };
}

/** The shortest line between two bodies; of no length where they overlap. */
function shortestLink(a, b) {
  if (!liesBeyond(a, b) && !liesBeyond(b, a)) return { gap: 0, ends: [a[0], a[0]] };
  const links = (from, to) => from.flatMap((corner) => edgesOf(to).map((edge) => linkToEdge(corner, edge)));
  return greatest([...links(a, b), ...links(b, a)], (link) => -link.gap);
}

/** {gap, ends, id} for the nearest other vehicle; null for one that is alone. */
export function nearestGap(state, states) {
  const radius = ({ vehicle }) => Math.hypot(vehicle.length, vehicle.width) / 2;
  const others = states.filter((other) => other.vehicle !== state.vehicle)
    .map((other) => ({
      other,
      bound: Math.hypot(other.x - state.x, other.y - state.y) - radius(other) - radius(state),
    }))
    .sort((a, b) => a.bound - b.bound);
  let nearest = null;
  for (const { other, bound } of others) {
    if (nearest && bound > nearest.gap) break;
    const link = shortestLink(bodyCorners(state), bodyCorners(other));
    if (!nearest || link.gap < nearest.gap) nearest = { ...link, id: other.vehicle.id };
  }
  return nearest;
}
