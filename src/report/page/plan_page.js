// The page of one plan: its verdict, its score, and each vehicle's motion.

import { assumptionsSection, scenarioDisclosure } from './assumptions.js';
import { chartFigure, measureTitle } from './chart.js';
import { DASHES, LANE_FREE } from './controls.js';
import { callout, html, section, small, strong, table } from './dom.js';
import { amount, counted, fixed, flow, seconds } from './format.js';
import { nearestGap } from './gaps.js';
import { replaySection } from './replay.js';
import { seriesSpec } from './series.js';
import { degrees, openTrace, statesAt } from './traces.js';

const MOTION_MEASURES = [
  { name: 'speed', title: 'Speed', unit: 'm/s', digits: 1, of: (state) => state.speed },
  { name: 'acceleration', title: 'Acceleration', unit: 'm/s²', digits: 2, of: (state) => state.acceleration },
  {
    name: 'steering',
    title: 'Steering to the left',
    unit: 'degrees',
    digits: 1,
    of: (state) => degrees(state.steering),
  },
  {
    name: 'nearest-gap',
    title: 'Gap to the nearest vehicle',
    unit: 'm',
    digits: 2,
    of: (state, states) => nearestGap(state, states)?.gap,
  },
];

function planHeadline({ ok, faults, vehicles, score, flow: isFlow }) {
  if (!ok) {
    return html(
      'h1',
      { class: 'rejected' },
      'This plan ',
      strong('does not hold'),
      `: the verifier found ${counted(faults.length, 'fault')}.`,
    );
  }
  const verb = vehicles === 1 ? 'crosses' : 'cross';
  return html(
    'h1',
    {},
    isFlow ? 'This flow’s plan holds: ' : 'This plan holds: ',
    `${counted(vehicles, 'vehicle')} ${verb} ${isFlow ? 'in' : 'lane-free in'} `,
    strong(amount(score.crossing_time, isFlow ? 0 : 2, 's')),
    ', which is ',
    strong(flow((3600 * vehicles) / score.crossing_time)),
    '.',
  );
}

function timeRows({ score, flow: isFlow }) {
  if (isFlow) return [['Last exit', seconds(score.crossing_time)]];
  return [
    [
      'Crossing time',
      seconds(score.crossing_time),
      `${fixed(score.crossing_time / score.time_bound, 3) ?? '–'} times the lower bound`,
    ],
    ['Lower bound', seconds(score.time_bound), 'The longest straight dash at full acceleration'],
  ];
}

function scoreTable(results) {
  const { score } = results;
  const rows = [
    ...timeRows(results),
    ['Least gap between vehicles', amount(score.least_vehicle_gap, 3, 'm')],
    ...(score.least_pedestrian_gap == null
      ? []
      : [['Least gap to a pedestrian', amount(score.least_pedestrian_gap, 2, 'm')]]),
    ['Least gap to a kerb or obstacle', amount(score.least_road_gap, 3, 'm')],
    ['Peak lateral acceleration', amount(score.peak_lateral_acceleration, 2, 'm/s²'), 'Speed times yaw rate'],
    ['Peak jerk', amount(score.peak_jerk, 1, 'm/s³')],
    [
      'Acceleration effort',
      amount(score.acceleration_effort, 1, 'm²/s³'),
      'Acceleration squared, integrated over time and summed over vehicles',
    ],
  ];
  return table(
    [
      { title: 'Measure', cell: ([name, , meaning]) => [name, meaning && small(meaning)] },
      { title: 'Value', cell: ([, value]) => html('b', {}, value) },
    ],
    rows.filter(([, value]) => value != null),
    { id: 'answer', class: 'score' },
  );
}

/** [time, value] at about `most` moments, for each vehicle. */
function motionOf(trace, measure, most) {
  const steps = Math.round(trace.end / trace.step);
  const stride = Math.max(1, Math.ceil(steps / most));
  const motion = new Map(trace.vehicles.map((vehicle) => [vehicle, []]));
  for (let k = 0; k < steps + stride; k += stride) {
    const time = Math.min(k, steps) * trace.step;
    const states = statesAt(trace, time);
    for (const state of states) motion.get(state.vehicle).push([time, measure.of(state, states)]);
  }
  return [...motion];
}

function motionChart(trace, measure) {
  const drawnSamples = Math.max(30, 3000 / trace.vehicles.length);
  const series = () =>
    motionOf(trace, measure, drawnSamples).map(([vehicle, samples]) => ({
      ...vehicle.approach,
      shape: 'circle',
      dash: DASHES[0],
      line: samples.map(([x, y]) => ({ x, y })),
      points: samples.filter((_, k) => k % 4 === 0).map(([x, y]) => ({
        x,
        y,
        unseen: true,
        tip: `${vehicle.id}\n${amount(y, measure.digits, measure.unit)} at ${seconds(x)}`,
      })),
    }));
  return chartFigure({
    name: measure.name,
    title: measure.title,
    spec: (width) => ({
      ...seriesSpec({ series: series(), x: { title: 'Time (s)' }, y: { title: measureTitle(measure) } }, width),
      height: 210,
    }),
    rows: () => [
      ['id', 'time (s)', `${measure.name} (${measure.unit})`],
      ...motionOf(trace, measure, Infinity).flatMap(([vehicle, samples]) =>
        samples.map((sample) => [
          vehicle.id,
          ...sample.map((value) => +value.toFixed(4)),
        ])
      ),
    ],
  });
}

export function planPage(results, replay) {
  for (const { traces } of replay.scenes) traces[LANE_FREE].rejected = !results.ok;
  const [scene] = replay.scenes;
  const trace = scene && !results.flow && openTrace(scene.traces[LANE_FREE], scene);
  const heading = results.flow ? 'The plan' : null;
  const caption = scene?.flow &&
    `To scale, from ${amount(scene.start, 0, 's')} into the plan${results.ok ? '' : ', around its first fault'}. `;
  const measures = MOTION_MEASURES.filter(({ name }) => name !== 'nearest-gap' || results.vehicles > 1);
  return [
    planHeadline(results),
    scene && scoreTable(results),
    !results.ok && callout('faults', 'Faults', results.faults, 'trouble'),
    assumptionsSection(results, [LANE_FREE]),
    replaySection(replay, { name: 'Batch', label: String, caption, heading }, [LANE_FREE]),
    trace &&
    html(
      'div',
      { class: 'charts' },
      section(
        'charts',
        'Each vehicle’s motion',
        html('div', { class: 'pair' }, measures.map((measure) => motionChart(trace, measure))),
      ),
    ),
    html('section', { class: 'screen-only' }, scenarioDisclosure(results)),
  ];
}
