// The layouts that controls chose for themselves: a signal's striping and timings, or a roundabout.

import { drawing, northUp, paintedArrow } from './arrows.js';
import { controlPhrase, inFamily, lookOf } from './controls.js';
import { aside, html, section } from './dom.js';
import { amount } from './format.js';
import { drawnRoad } from './road.js';
import { laidOutCycle, phaseTable, ringDiagram, timedPhases, wayNamer } from './signal_timings.js';

function layoutPicture(name, road) {
  const reach = Math.max(road.roundabout?.outer_radius ?? 0, ...road.legs.map((leg) => leg.setback)) + 16;
  const arrows = road.roundabout
    ? []
    : road.lanes.flatMap((lane) => lane.bends.map((bend) => paintedArrow(lane, bend, Math.abs(bend) < 0.8)));
  const picture = drawing(`The layout of ${controlPhrase(name)}`, reach, northUp(drawnRoad(road), arrows));
  picture.setAttribute('class', 'stage plan');
  return picture;
}

function layoutFigure(control, results, road) {
  const phases = road.roundabout ? [] : timedPhases(road.scenario);
  const [cycle, named] = [phases.length > 0 && laidOutCycle(phases), wayNamer(results)];
  return html(
    'div',
    { class: 'layout', 'data-control': control.name },
    html('h3', {}, lookOf(control.name).label),
    html(
      'div',
      { class: 'beside' },
      layoutPicture(control.name, road),
      html(
        'div',
        {},
        control.design && html('p', {}, control.design),
        cycle && [
          aside(`At capacity the cycle is ${amount(cycle.cycle, 1, 's')}. The scenario is in ${control.scenario}.`),
          ringDiagram(phases, cycle, named),
          phaseTable(phases, named, false),
        ],
      ),
    ),
  );
}

/** `layouts` has the road of each control that has its own. */
export function layoutSection(results, { layouts = {} }) {
  const drawn = results.controls.filter(({ name, design }) =>
    design && Object.hasOwn(layouts, name) && !inFamily('lane-free')(name)
  );
  const worded = results.controls.filter((control) => control.design && !drawn.includes(control));
  return drawn.length + worded.length > 0 &&
    section(
      'layouts',
      'What the rivals chose',
      drawn.map((control) => layoutFigure(control, results, layouts[control.name])),
      worded.map(({ name, design }) => html('p', {}, html('b', {}, `${lookOf(name).label}. `), design)),
    );
}
