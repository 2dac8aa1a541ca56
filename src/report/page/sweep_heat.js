// Heat maps of a sweep over two of its axes, with the control and the other axes held at chosen values.

import { chosenSection, measureTitle, scaled } from './chart.js';
import { lookOf } from './controls.js';
import { choice } from './dom.js';
import { extent, fixed, setting } from './format.js';
import { isFlagged } from './mishaps.js';
import {
  axisOptions,
  controlOptions,
  richestFirst,
  settingPhrase,
  sweepCharts,
  sweepTip,
  valueOptions,
} from './sweep_grid.js';

function heatSpec(grid, rows, [across, up], measure, width) {
  const cells = rows.filter((row) => row[measure.key] != null).map((row) => ({
    x: setting(row.point.values[across.key]),
    y: setting(row.point.values[up.key]),
    value: row[measure.key],
    text: (isFlagged(row) ? '! ' : '') + fixed(row[measure.key], measure.digits),
    tip: sweepTip(grid, row),
  }));
  const [low, high] = extent(cells.map((cell) => cell.value)) ?? [0, 1];
  const roomForText = (width - 60) / across.values.length > 30 && up.values.length <= 14;
  const reverse = measure.unit === 's'; // bright is better on both maps
  const middle = (scale) => ({ scale, field: scale, band: 0.5 });
  const band = (name, range, values) => ({
    name,
    type: 'band',
    range,
    domain: values.map((value) => setting(value)),
    paddingInner: 0.03,
  });
  const axis = (scale, orient, { title }) => ({
    scale,
    orient,
    title,
    domain: false,
    ticks: false,
    labelOverlap: true,
  });
  return {
    height: Math.min(300, 56 * up.values.length),
    data: [{ name: 'cells', values: cells }],
    scales: [band('x', 'width', across.values), band('y', 'height', [...up.values].reverse()), {
      name: 'colour',
      type: 'linear',
      range: { scheme: 'viridis' },
      reverse,
      zero: false,
      domain: [low, high],
    }],
    axes: [axis('x', 'bottom', across), axis('y', 'left', up)],
    legends: low < high
      ? [{
        fill: 'colour',
        type: 'gradient',
        direction: 'horizontal',
        title: measureTitle(measure),
        gradientLength: Math.min(240, width - 100),
        gradientThickness: 10,
        tickCount: 4,
      }]
      : [],
    marks: [
      {
        type: 'rect',
        from: { data: 'cells' },
        encode: {
          update: {
            x: scaled('x', 'x'),
            y: scaled('y', 'y'),
            width: { scale: 'x', band: 1 },
            height: { scale: 'y', band: 1 },
            fill: scaled('colour', 'value'),
            tooltip: { field: 'tip' },
            description: { field: 'tip' },
          },
        },
      },
      ...(roomForText
        ? [{
          type: 'text',
          from: { data: 'cells' },
          interactive: false,
          aria: false,
          encode: {
            update: {
              x: middle('x'),
              y: middle('y'),
              text: { field: 'text' },
              align: { value: 'center' },
              baseline: { value: 'middle' },
              fontSize: { value: 11.5 },
              fill: { signal: 'luminance(scale("colour", datum.value)) > 0.19 ? "black" : "white"' },
            },
          },
        }]
        : []),
    ],
  };
}

export function heatSection(grid) {
  let control = grid.controls[0];
  const plane = richestFirst(grid.axes).slice(0, 2);
  const reference = grid.rows.findLast((row) => row.name === control).point.values;
  const held = new Map(grid.axes.map((axis) => [axis, reference[axis.key]]));
  const turnTo = (side) => (axis) => {
    if (plane[1 - side] === axis) plane[1 - side] = plane[side];
    plane[side] = axis;
  };
  return chosenSection(
    'heat-maps',
    'Heat maps',
    `Normalised ${grid.quantity} is a share of the same control’s highest in the sweep. ` +
      'Brighter is better; an empty cell has no result.',
    (set) => {
      const others = grid.axes.filter((axis) => !plane.includes(axis));
      const rows = grid.rows.filter((row) =>
        row.name === control && others.every((axis) => row.point.values[axis.key] === held.get(axis))
      );
      const subject = [lookOf(control).label, ...others.map((axis) => settingPhrase(axis, held.get(axis)))].join(', ');
      return {
        choices: [
          choice('Control', controlOptions(grid), control, set((name) => (control = name))),
          ['Across', 'Up'].map((name, side) => choice(name, axisOptions(grid.axes), plane[side], set(turnTo(side)))),
          others.map((axis) =>
            choice(axis.label, valueOptions(axis), held.get(axis), set((value) => held.set(axis, value)))
          ),
        ],
        charts: sweepCharts(
          grid,
          rows,
          'map',
          subject,
          (measure, width) => heatSpec(grid, rows, plane, measure, width),
        ),
      };
    },
  );
}
