// One half of the replay: a control's crossing, how far it has got, and the picked vehicle's figures.

import { facts, html, refill, svg } from './dom.js';
import { amount, fixed, seconds } from './format.js';
import { nearestGap } from './gaps.js';
import { isPedestrian } from './people.js';
import { drawStage, vehicleUnder } from './stage.js';
import { degrees, statesAt, TIME_SLACK } from './traces.js';

/** A simulated vehicle's samples end where it finishes, so one that ends standing was caught in gridlock. */
const endsStanding = ({ speed }) => speed.slice(-5).every((value) => value < 0.05);

/** `count` is the size of the batch, of which a trace lacks those that never entered. */
function progressText(trace, count, time) {
  if (trace.rejected) return `The plan ends at ${seconds(trace.end)}`;
  const finishers = trace.vehicles.filter((vehicle) => !trace.simulated || !endsStanding(vehicle));
  const gridlocked = finishers.length < count;
  if (!gridlocked && time >= trace.end - TIME_SLACK) return `All ${count} crossed in ${seconds(trace.end)}`;
  const crossed = finishers.filter((vehicle) => vehicle.leaves + TIME_SLACK < time).length;
  const waiting = count - trace.vehicles.filter((vehicle) => vehicle.enters <= time + TIME_SLACK).length;
  return `${crossed} of ${count} finished${waiting ? `, ${waiting} waiting` : ''} · ` +
    (gridlocked ? 'ends in gridlock' : `takes ${seconds(trace.end)}`);
}

function flowProgressText(trace, states, time) {
  const left = trace.vehicles.filter((vehicle) => !isPedestrian(vehicle) && vehicle.leaves + TIME_SLACK < time).length;
  const people = states.filter(({ vehicle }) => isPedestrian(vehicle)).length;
  return `${fixed(states.length - people)} on the road · ${fixed(left)} ${left === 1 ? 'has' : 'have'} left` +
    (trace.vehicles.some(isPedestrian) ? ` · ${fixed(people)} on foot` : '');
}

function readout(state, nearest) {
  const figures = facts([
    ['Speed', amount(state?.speed, 1, 'm/s') ?? '–'],
    ['Acceleration', amount(state?.acceleration, 1, 'm/s²') ?? '–'],
    ['Steering', state ? `${fixed(degrees(state.steering), 1)}°` : '–', state ? null : 'not on the road'],
    ['Nearest gap', amount(nearest?.gap, 2, 'm') ?? '–', nearest && `to ${nearest.id}`],
  ]);
  figures.classList.add('readout');
  return figures;
}

export class Pane {
  /** `heading` names or chooses the control; `onPick` gets a vehicle's id, or null. */
  constructor(heading, onPick) {
    this.status = html('span', { class: 'status' });
    this.figures = html('div');
    this.picture = svg('svg', {
      class: 'stage',
      tabindex: 0,
      role: 'application',
      'aria-label':
        'The crossing from above. Up and down arrows pick a vehicle, left and right move in time, space plays.',
      click: (event) => onPick(vehicleUnder(event, this.picture, this.states)?.id ?? null),
    });
    this.element = html(
      'figure',
      { class: 'pane' },
      html('figcaption', {}, heading, this.status),
      this.picture,
      this.figures,
    );
  }

  /** `trace` is undefined where this control has no crossing of the batch. */
  load(scene, trace, reach) {
    this.trace = trace;
    this.scene = scene;
    this.moveTo = drawStage(this.picture, scene, trace ?? { heads: [], vehicles: [] }, reach);
  }

  statusText(time) {
    if (this.scene.flow) return this.trace ? flowProgressText(this.trace, this.states, time) : 'No such run';
    return this.trace ? progressText(this.trace, this.scene.vehicles, time) : 'No crossing of this batch';
  }

  /** Past its end, a crossing stays as it finished. */
  show(clock, picked) {
    const time = Math.min(clock, this.trace?.end ?? 0);
    this.states = this.trace ? statesAt(this.trace, time) : [];
    const state = this.states.find(({ vehicle }) => vehicle.id === picked);
    const nearest = state && nearestGap(state, this.states);
    this.moveTo(time, picked, state, nearest);
    this.status.textContent = this.statusText(time);
    refill(this.figures, picked != null && readout(state, nearest));
  }
}
