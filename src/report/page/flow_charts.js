// A flow study's curves against the flow offered.

import { chartFigure, chosenSection, measureTitle } from './chart.js';
import { lookOf } from './controls.js';
import { choice } from './dom.js';
import { bounded } from './flow_answer.js';
import { amount, counted, flow } from './format.js';
import { seriesSpec } from './series.js';

const FLOW_MEASURES = [
  { key: 'mean_delay', name: 'delay', heading: 'Delay against demand', title: 'Mean delay', unit: 's', digits: 1 },
  { key: 'served', name: 'served', heading: 'Served against offered flow', title: 'Served', unit: 'veh/h', digits: 0 },
];

/** Past capacity a delay only grows with the length of the run, so it is no point on a curve. */
function curveOf(control, { key }) {
  const steady = (point) => key !== 'mean_delay' || !(point.offered > (control.capacity ?? Infinity));
  return control.points.filter((point) => point[key] != null && steady(point));
}

function flowMark(control, point, { key, unit, digits }, perCapacity) {
  const value = bounded(amount(point[key], digits, unit), key === 'mean_delay' && point.delay_is_lower_bound);
  const divisor = perCapacity ? control.capacity : 1;
  return {
    x: point.offered / divisor,
    y: key === 'served' ? point.served / divisor : point[key],
    tip: [lookOf(control.name).label, `${flow(point.offered)} offered`, value, counted(point.runs, 'run')].join('\n'),
  };
}

function flowChart(controls, measure, perCapacity) {
  const drawn = controls.filter((control) => control.points.length > 0 && (!perCapacity || control.capacity));
  const series = drawn.map((control) => {
    const points = curveOf(control, measure).map((point) => flowMark(control, point, measure, perCapacity));
    return { ...lookOf(control.name), points, line: points };
  });
  const x = { title: perCapacity ? 'Offered ÷ capacity' : 'Offered (veh/h)', zero: true };
  const y = { title: perCapacity && measure.key === 'served' ? 'Served ÷ capacity' : measureTitle(measure) };
  return chartFigure({
    name: measure.name,
    title: measure.heading,
    spec: (width) => seriesSpec({ series, x, y }, width),
    rows: () => [
      ['control', 'offered', measure.key],
      ...drawn.flatMap((control) =>
        curveOf(control, measure).map((point) => [control.name, point.offered, point[measure.key]])
      ),
    ],
  });
}

export function flowCharts({ controls }) {
  const explanation = 'Below capacity all that is offered is served, and delay climbs as the demand nears it. ' +
    'Above it the queues take the rest. Most points of delay are one run, so those close to capacity are rough.';
  let perCapacity = false;
  const scales = [[false, 'In veh/h'], [true, 'As a share of capacity']];
  return controls.some((control) => control.capacity != null) &&
    chosenSection('charts', 'As the demand rises', explanation, (set) => ({
      choices: choice('Flow', scales, perCapacity, set((chosen) => (perCapacity = chosen))),
      charts: FLOW_MEASURES.map((measure) => flowChart(controls, measure, perCapacity)),
    }));
}
