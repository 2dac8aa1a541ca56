// What the figures rest on, in words, from the resolved scenario that the results carry.

import { inFamily, isOwnSignal, isSimulated, LANE_FREE, lookOf } from './controls.js';
import { callout, disclosure, html, table } from './dom.js';
import { peopleAssumptions } from './flow_people.js';
import { ascending, capitalised, counted, distinct, endsOf, fixed, setting, withUnit } from './format.js';
import { scenarioAssumptions } from './scenario_words.js';

/** Every value of the scenario under its dotted key. Lists stay whole. */
function scenarioEntries(table, prefix = '') {
  return Object.entries(table).flatMap((
    [key, value],
  ) => (value && typeof value === 'object' && !Array.isArray(value)
    ? scenarioEntries(value, `${prefix}${key}.`)
    : [[prefix + key, value]])
  );
}

/** `said(key, unit)` words a setting, or gives its range where a sweep varies it; null if the scenario lacks it. */
export function settingsOf({ scenario, axes = [] }) {
  const values = new Map(scenarioEntries(scenario));
  return (key, unit) => {
    const varied = axes.find((axis) => [axis.key, ...(axis.tied_keys ?? [])].includes(key));
    if (varied) return withUnit(endsOf(ascending(varied.values)).map((end) => setting(end)).join(' to '), unit);
    return values.has(key) ? setting(values.get(key), unit) : null;
  };
}

/** A template whose text is dropped if any of its values is missing. */
export const known = (words, ...values) => (values.includes(null) ? '' : String.raw({ raw: words }, ...values));

const ERROR_SIZES = ('position heading speed throttle_lag brake_lag steering_lag mass stiffness arrival_time ' +
  'arrival_speed message_delay message_loss planning_time').split(' ');

/** Of a study, or of all of a sweep's points. */
export const everyControl = ({ controls, points = [] }) => controls ?? points.flatMap((point) => point.controls);

/** Whether planned vehicles drove with errors in any run. */
export function hasErrors(results) {
  const said = settingsOf(results);
  return everyControl(results).some(({ name, tracking }) => tracking && !isSimulated(name)) &&
    said('errors.scale') !== '0' && ERROR_SIZES.some((key) => (said(`errors.${key}`) ?? '0') !== '0');
}

function timeGapWords(said) {
  return said('safety.time_gap') === '0'
    ? 'There is no time gap: the margin holds only if every vehicle is exactly on time.'
    : known`The margin holds even if one vehicle of any pair runs up to ${said('safety.time_gap', 's')} early or late.`;
}

function drivingAssumption(said, withErrors) {
  const margins = known`${said('safety.vehicle_margin', 'm')} apart, and ${
    said('safety.road_margin', 'm')
  } from kerbs. `;
  if (!withErrors) {
    return [
      'Lane-free driving is ideal.',
      'One coordinator steers every vehicle without error or delay, over the whole road. ' +
      (margins && `Bodies keep ${margins}`) + timeGapWords(said),
    ];
  }
  return [
    'Planned vehicles drive with errors.',
    known`Each tracks its plan on measurements that are out by ${
      said('errors.position', 'm')
    } (one standard deviation). ` +
    known`Messages take ${said('errors.message_delay', 's')}, and a share of ${said('errors.message_loss')} is lost. ` +
    (said('errors.scale') === '1' ? '' : known`All errors are then scaled by ${said('errors.scale')}. `) +
    (margins && `Plans keep bodies ${margins}`) + timeGapWords(said) + ' Vehicles in SUMO have none of these errors.',
  ];
}

function laneFreeAssumptions(rejected) {
  return [
    [
      'A verified plan is a lower bound.',
      rejected
        ? 'This one was rejected, so its figures show nothing about capacity.'
        : 'Every lane-free figure comes from a plan that the verifier passed. ' +
          'A better plan may exist, and finding none does not prove that none does.',
    ],
  ];
}

const RESERVATION_ASSUMPTION = [
  'Reservation keeps to lanes.',
  'Automated vehicles book the whole junction, or only the places where their paths meet, with no signal. ' +
  'They have the limits and margins of lane-free ones, and the same verifier passed their plans.',
];

function driverWords(said, kind) {
  const [rate, gap] = ['saturation_flow', 'time_gap'].map((key) => said(`drivers.${kind}.${key}`));
  const drivers = `${capitalised(kind)} drivers`;
  if (rate != null && rate !== '0') return `${drivers} are set to discharge at ${withUnit(rate, 'veh/h/lane')}. `;
  return gap === '0'
    ? `${drivers} are set to discharge at the capacity manual’s base saturation flow. `
    : known`${drivers} keep ${withUnit(gap, 's')} to the vehicle ahead. `;
}

function signalAssumption(said, isFlow, controls) {
  const clearances = known`Yellow is ${said('signals.yellow', 's')}, all-red ${
    said('signals.all_red', 's')
  } and the least green ${said('signals.min_green', 's')}`;
  return [
    'Signals are simulated in SUMO.',
    (isFlow ? '' : known`Figures are over ${said('signals.replications')} seeded runs, and waiting to enter counts. `) +
    (clearances && `${clearances}${controls.some(isOwnSignal) ? ', where a phase has none of its own' : ''}. `) +
    ['human', 'automated'].filter((kind) => controls.some((name) => lookOf(name).drivers === kind))
      .map((kind) => driverWords(said, kind)).join(''),
  ];
}

/** The commonest notes of a sweep's points, each said once. */
function pointNotes({ points = [] }) {
  const counts = new Map();
  for (const { notes } of points) {
    for (const note of distinct((notes ?? []).map((text) => text.replace(/^N = \d+: /, '')))) {
      counts.set(note, (counts.get(note) ?? 0) + 1);
    }
  }
  const shown = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 5);
  const rest = counts.size - shown.length;
  return [...shown.map(([note, count]) => [`At ${fixed(count)} of ${counted(points.length, 'point')}.`, note]), [
    'More.',
    rest > 0 && `The table of every point has ${counted(rest, 'other note')}.`,
  ]];
}

function measureAssumptions({ kind, study, flow: isFlowPlan, replications, duration, warm_up: warmUp }) {
  if (isFlowPlan) {
    return [['One run is not a capacity.', 'Its flow is its vehicles over the time until the last leaves.']];
  }
  if ((study ?? kind) !== 'flow') {
    return [[
      'A batch is not a sustained flow.',
      'Throughput is 3600 N/T for N vehicles that cross in T seconds. ' +
      'It depends on how the batch is laid out, and is not what the junction could carry for an hour.',
    ]];
  }
  return [[
    'Delay and queue mean the same under every control.',
    'Delay is the time past what a lone vehicle needs on its lane path, waiting to enter included. ' +
    'It stands for the capacity manual’s control delay. ' +
    'The queue is the vehicles that would have left by now if alone. ' +
    `Both are over ${counted(replications, 'run')} of ${setting(duration, 's')}, after a warm-up of ${
      setting(warmUp, 's')
    }.`,
  ]];
}

/** `controls` are the names of those in the results. */
export function assumptionsSection(results, controls) {
  const said = settingsOf(results);
  const withErrors = hasErrors(results);
  const items = [
    ...measureAssumptions(results),
    ...(controls.includes(LANE_FREE) ? laneFreeAssumptions(results.ok === false) : []),
    ...(controls.includes(LANE_FREE) || withErrors ? [drivingAssumption(said, withErrors)] : []),
    ...(controls.some(inFamily('lanes')) ? [RESERVATION_ASSUMPTION] : []),
    ...(controls.some(isSimulated)
      ? [signalAssumption(said, (results.study ?? results.kind) === 'flow', controls)]
      : []),
    ...peopleAssumptions(results, controls),
    ...scenarioAssumptions(results),
    ...(results.notes ?? []).map((note) => ['Note.', note]),
    ...pointNotes(results),
  ];
  return callout(
    'assumptions',
    'What these figures assume',
    items.filter(([, text]) => text).map(([lead, text]) => [html('b', {}, lead), ' ', text]),
  );
}

export function scenarioDisclosure({ scenario }) {
  const rows = scenarioEntries(scenario).flatMap((
    [key, value],
  ) => (Array.isArray(value) && value.length ? value.map((item, k) => [`${key}[${k}]`, item]) : [[key, value]]));
  return disclosure('The resolved scenario', () =>
    table([
      { title: 'Key', cell: ([key]) => key },
      {
        title: 'Value',
        style: 'text',
        cell: ([, value]) => (typeof value === 'string' ? value : JSON.stringify(value)),
      },
    ], rows));
}
