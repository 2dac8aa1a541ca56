// Where a flow's gain comes from, step by step, and how near each family comes to its ceiling.

import { controlHeading, lookOf } from './controls.js';
import { aside, facts, html, section, table } from './dom.js';
import { hadPedestrians } from './flow_people.js';
import { fixed, flow, greatest, range } from './format.js';
import { flagged } from './mishaps.js';

// Each adds one thing to the one before it.
const RUNGS = [
  { rung: 'today', title: 'Today’s signal' },
  { rung: 'best signal', title: 'The best signal', change: 'redesign the signal' },
  { rung: 'automated drivers', title: 'Automated drivers', change: 'automate the vehicles' },
  { rung: 'no signal', title: 'No signal', change: 'drop the signal' },
  { rung: 'optimised order', title: 'An optimised order', change: 'optimise the order' },
  { rung: 'no lanes', title: 'No lanes', change: 'drop the lanes' },
];

const bestOf = (controls, rung) =>
  greatest(controls.filter(({ name }) => lookOf(name).rung === rung), (control) => control.capacity);

/** The best control of each rung that has a capacity. With no timings of today's, the given lanes stand in for them. */
function ladderOf(controls) {
  const steps = RUNGS.map((step) => ({ ...step, control: bestOf(controls, step.rung) }));
  if (!steps[0].control) {
    const plain = bestOf(controls.filter(({ design }) => !design), steps[1].rung);
    steps[0] = { title: 'A signal on today’s lanes', control: plain };
    if (steps[1].control === plain) steps[1].control = null;
  }
  return steps.filter(({ control }) => control);
}

/** The ratio's range is from the two intervals' ends, so it is wider than 95%. */
function stepText(control, before) {
  const [ours, theirs] = [control.capacity_interval, before.capacity_interval];
  const ends = ours && theirs?.[0] > 0 && [ours[0] / theirs[1], ours[1] / theirs[0]];
  return [
    html('b', {}, `${fixed(control.capacity / before.capacity, 2)}× the step before`),
    ends && [html('br'), range(ends, 2), ends[0] <= 1 && ends[1] >= 1 && '; the intervals overlap'],
  ];
}

export function stepsSection({ controls }) {
  const steps = ladderOf(controls);
  const most = greatest(steps, ({ control }) => control.capacity)?.control.capacity;
  const step = ({ title, control }, k) => [title, [
    flagged(flow(control.capacity), control),
    html('i', { style: `width:${(100 * control.capacity) / most}%;background:${lookOf(control.name).colour}` }),
  ], [
    lookOf(control.name).title,
    control.capacity_interval && [html('br'), range(control.capacity_interval)],
    k > 0 && [html('br'), stepText(control, steps[k - 1].control)],
  ]];
  return steps.length > 1 &&
    section(
      'steps',
      'Where the gain comes from',
      aside(
        `Each step shows its best control: ${steps.slice(1).map(({ change }) => change).join(', then ')}. `,
        steps.length < RUNGS.length && 'A step that is missing has its gain counted in the next. ',
        'All automated vehicles keep the same headway in a lane, and those that are planned keep the same margins.',
      ),
      facts(steps.map(step)),
    );
}

export function ceilingSection({ controls, kind }) {
  const capped = controls.filter(({ capacity, ceiling }) => capacity != null && ceiling > 0);
  const highest = greatest(capped, ({ ceiling }) => ceiling)?.ceiling;
  const bar = ({ name, capacity, ceiling }) =>
    html(
      'span',
      { class: 'headroom', style: `width:${(100 * ceiling) / highest}%` },
      html('i', { style: `width:${Math.min(100, (100 * capacity) / ceiling)}%;background:${lookOf(name).colour}` }),
    );
  const columns = [
    { title: 'Control', cell: ({ name }) => controlHeading(name) },
    { title: 'Capacity, up to its ceiling', style: 'wide', cell: bar },
    { title: 'Ceiling (veh/h)', cell: ({ ceiling }) => fixed(ceiling) },
    { title: 'Reached', cell: ({ capacity, ceiling }) => `${fixed((100 * capacity) / ceiling)}%` },
    { title: 'Why', style: 'prose', cell: (control) => control.ceiling_reason },
  ];
  return capped.length > 0 &&
    section(
      'ceilings',
      'How much is left',
      aside(
        'A capacity is a lower bound. Its ceiling is proved: no control of the same family can carry more',
        kind === 'flow' ? '.' : ' in that batch.',
        hadPedestrians({ controls }) &&
          ' It ignores pedestrians, who can only lower capacity, so less is left than it shows.',
      ),
      table(columns, capped),
    );
}
