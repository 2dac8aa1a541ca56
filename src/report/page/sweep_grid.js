// A sweep's results as axes and rows, one row for each point and control.

import { known } from './assumptions.js';
import { chartFigure } from './chart.js';
import { LANE_FREE, lookOf, ratioTo } from './controls.js';
import { amount, ascending, capitalised, distinct, fixed, flow, seconds, setting } from './format.js';
import { mishapWords } from './mishaps.js';

const AXIS_NAMES = new Map([
  ['max_speed', 'top speed'],
  ['max_acceleration', 'acceleration'],
  ['max_deceleration', 'braking'],
  ['max_lateral_acceleration', 'lateral acceleration limit'],
  ['speed', 'start speed'],
  ['length', 'vehicle length'],
  ['width', 'vehicle width'],
  ['vehicles', 'batch size'],
]);

const KEY_NAMES = new Map([['demand.speed', 'speed limit'], ['errors.scale', 'size of the errors'], [
  'demand.pedestrians',
  'pedestrians on each crossing',
]]);

/** Plain words for each axis, unless two axes would share them. */
function namedAxes(axes) {
  const plain = ({ key }) => {
    if (KEY_NAMES.has(key)) return KEY_NAMES.get(key);
    const last = key.split('.').at(-1);
    return AXIS_NAMES.get(last) ?? last.replaceAll('_', ' ');
  };
  return axes.map((axis) => {
    const name = axes.filter((other) => plain(other) === plain(axis)).length > 1 ? axis.key : plain(axis);
    const label = name === axis.key ? name : capitalised(name);
    return {
      ...axis,
      name,
      label,
      title: axis.unit ? `${label} (${axis.unit})` : label,
      values: ascending(distinct(axis.values)),
    };
  });
}

export const settingPhrase = (axis, value) => `${axis.name} ${setting(value, axis.unit)}`;
export const placePhrase = (axes, values) => axes.map((axis) => settingPhrase(axis, values[axis.key])).join(', ');

export function sweepGrid(results) {
  const isFlow = results.study === 'flow';
  const searched = results.vehicles == null;
  const rows = results.points.flatMap((point) =>
    point.controls.map((control) => ({
      ...control,
      point,
      ratio: ratioTo(control, point.controls),
      delay: control.overall?.mean_delay,
      wait: control.pedestrians?.mean_delay,
      // Where capacity is searched, T_min is what the published study calls the lane-free crossing time.
      time: searched && control.name === LANE_FREE ? control.t_min : control.crossing_time,
    }))
  );
  return {
    axes: namedAxes(results.axes),
    rows,
    isFlow,
    searched,
    controls: distinct(rows.map((row) => row.name)),
    quantity: searched ? 'capacity' : 'throughput',
  };
}

function sweepMeasures({ quantity, isFlow }) {
  if (isFlow) {
    return [
      { key: 'capacity', name: 'capacity', title: 'Capacity', unit: 'veh/h', digits: 0 },
      { key: 'delay', name: 'delay', title: 'Mean delay at the given demand', unit: 's', digits: 1 },
    ];
  }
  return [{ key: 'time', name: 'crossing-time', title: 'Crossing time', unit: 's', digits: 2 }, {
    key: 'normalised_capacity',
    name: 'normalised-capacity',
    title: `Normalised ${quantity}`,
    digits: 2,
  }];
}

export function sweepTip({ axes }, row) {
  return [
    lookOf(row.name).label,
    capitalised(placePhrase(axes, row.point.values)),
    known`Mean delay ${amount(row.delay, 1, 's')}`,
    known`Pedestrians wait ${amount(row.wait, 1, 's')}`,
    known`Crossing time ${seconds(row.time)}`,
    known`${flow(row.capacity)}, normalised ${fixed(row.normalised_capacity, 3)}`,
    mishapWords(row),
  ].filter(Boolean).join('\n');
}

function sweepCsv({ axes }, rows, measure) {
  return [
    ['control', ...axes.map((axis) => axis.key), measure.name.replace('-', '_')],
    ...rows.map((row) => [row.name, ...axes.map((axis) => row.point.values[axis.key]), row[measure.key]]),
  ];
}

/** A chart of the rows for each measure, as `spec(measure, width)` draws it. */
export function sweepCharts(grid, rows, kind, subject, spec) {
  return sweepMeasures(grid).map((measure) =>
    chartFigure({
      name: `${measure.name}-${kind}`,
      title: measure.title,
      subject,
      spec: (width) => spec(measure, width),
      rows: () => sweepCsv(grid, rows, measure),
    })
  );
}

export const controlOptions = ({ controls }) => controls.map((name) => [name, lookOf(name).label]);
export const axisOptions = (axes) => axes.map((axis) => [axis, axis.label]);
export const valueOptions = (axis) => axis.values.map((value) => [value, setting(value, axis.unit)]);

/** Axes with more values first, as they make the better charts. */
export const richestFirst = (axes) => [...axes].sort((a, b) => b.values.length - a.values.length);
